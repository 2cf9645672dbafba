import { checkFunction, invalidArgument } from '../../src/errors/arguments.js';

export function isAsync(callback: unknown): boolean {
  return (callback as { [Symbol.toStringTag]?: string } | undefined)?.[Symbol.toStringTag] === 'AsyncFunction';
}

/** Checks a callback that must answer at once. The promise of an async function would count as true every time. */
export function checkPredicate(operator: string, name: string, value: unknown): void {
  checkFunction(operator, name, value);
  if (isAsync(value)) throw invalidArgument(operator, name, 'synchronous (filterAsync takes an async one)', value);
}

export function checkOptionalPredicate(operator: string, name: string, value: unknown): void {
  if (value !== undefined) checkPredicate(operator, name, value);
}
