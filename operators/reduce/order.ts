import { checkOptionalFunction } from '../../src/errors/arguments.js';

/** Below zero when `a` comes first, above zero when `b` does, and zero for a tie. */
export type Comparator<T> = (a: T, b: T) => number;

/** What can be ordered without a comparator. */
export type Comparable = number | bigint | string | boolean | Date | undefined;

/** The order of `<`, so numbers sort numerically. `NaN` and then `undefined` come last. */
function naturalOrder(a: unknown, b: unknown): number {
  return (a as number) < (b as number) ? -1 : (a as number) > (b as number) ? 1 : rank(a) - rank(b);
}

function rank(value: unknown): number {
  return value === undefined ? 2 : value === value ? 0 : 1;
}

/** Checks an optional comparator, and supplies the default. */
export function comparatorOf<T>(name: string, compare: Comparator<T> | undefined): Comparator<unknown> {
  checkOptionalFunction(name, 'compare', compare);
  return (compare as Comparator<unknown> | undefined) ?? naturalOrder;
}

/** Sorts in place and stably. A sort cannot be stopped, but `compare` is not called once `owner` is done. */
export function sortFor<T>(owner: { readonly done: boolean }, items: T[], compare: Comparator<T>): T[] {
  return items.sort(compare === naturalOrder ? compare : (a, b) => (owner.done ? 0 : compare(a, b)));
}
