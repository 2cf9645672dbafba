import { tagOf } from '../errors/show.js';

/** What an object holds besides its own enumerable properties. */
function contentsOf(value: object): unknown {
  const tag = tagOf(value);
  if (tag === 'Map' || tag === 'Set') return [...(value as Iterable<unknown>)];
  if (tag === 'Date') return (value as Date).getTime();
  if (tag === 'Array') return (value as unknown[]).length;
  if (tag === 'ArrayBuffer') return new Uint8Array(value as ArrayBuffer);
  if (tag === 'DataView') {
    const { buffer, byteOffset, byteLength } = value as DataView;
    return new Uint8Array(buffer, byteOffset, byteLength);
  }
  if (tag === 'Error') return [String(value), (value as Error).cause, (value as Partial<AggregateError>).errors];
  if (tag === 'RegExp' || tag === 'URL') return String(value);
  // Any other built-in keeps its state out of reach, so only identity can make two the same.
  return tag === 'Object' || ArrayBuffer.isView(value) ? undefined : Symbol();
}

/** Structural equality of primitives, arrays, objects, typed arrays, maps and sets (in order), dates and errors. */
export function deepEqual(a: unknown, b: unknown, open = new Map<object, object>()): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b || tagOf(a) !== tagOf(b)) return false;
  if (open.get(a) === b) return true;
  open.set(a, b);
  const entries = Object.entries(a);
  return (
    entries.length === Object.keys(b).length &&
    deepEqual(contentsOf(a), contentsOf(b), open) &&
    entries.every(([key, value]) => Object.hasOwn(b, key) && deepEqual(value, b[key as never], open))
  );
}
