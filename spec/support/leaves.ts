import { Flowable } from '../../index.js';

/** The values inside arrays, maps and records, at any depth. */
export function leaves(value: unknown): unknown[] {
  if (typeof value !== 'object' || !value || value instanceof Flowable) return [value];
  return (value instanceof Map || value instanceof Set ? [...value.values()] : Object.values(value)).flatMap(leaves);
}
