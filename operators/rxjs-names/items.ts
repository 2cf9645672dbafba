import { checkPositive, invalidArgument } from '../../src/errors/arguments.js';
import { checkSource } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { merging } from '../flatten/flat-map.js';
import type { FlatteningOperator, InnerMapper } from '../flatten/types.js';
import { firstOrDefault } from '../reduce/first.js';
import { all } from '../reduce/quantifiers.js';
import { toList } from '../reduce/to-list.js';
import type { InnerInput } from '../sources/input.js';
import { filter } from '../transform/filter.js';
import { checkPredicate } from '../transform/predicate.js';

/**
 * RxJS's name for {@link flatMap}, with RxJS's default: any number of inner streams run at once.
 *
 * ```text
 * source       -a---b------|
 * f(a)          A----A|
 * f(b)              B---B|
 * mergeMap(f)  -A---BA--B--|
 * ```
 *
 * **Backpressure:** without `concurrency`, reads its whole source, however slow the consumer. It reads 128 items ahead
 * from each inner stream.
 *
 * @example
 * ```ts
 * import { count, mergeMap, pipe, range, timer } from 'rxflume';
 *
 * pipe(range(0, 1000), mergeMap(() => timer(10)), count()).subscribe(console.log); // 1000
 * ```
 */
export function mergeMap<T, I extends InnerInput>(
  mapper: (value: T, index: number) => I,
  concurrency = Infinity,
): FlatteningOperator<T, I> {
  return merging('mergeMap', mapper as InnerMapper, checkPositive('mergeMap', 'concurrency', concurrency));
}

/**
 * RxJS's name for {@link toList}.
 *
 * ```text
 * source     -a-b-|
 * toArray()  -----([a,b]|)
 * ```
 *
 * **Backpressure:** asks for everything, and holds all of it.
 *
 * @example
 * ```ts
 * import { of, pipe, toArray } from 'rxflume';
 *
 * pipe(of(1, 2), toArray()).subscribe(console.log); // [ 1, 2 ]
 * ```
 */
export function toArray<T>(): Operator<T, T[], 'one'> {
  return toList();
}

/**
 * RxJS's name for {@link all}. It refuses a `thisArg`.
 *
 * ```text
 * source        -2-4-5-6-|
 * every(isEven) -----(false|)
 * ```
 *
 * **Backpressure:** asks for everything, and cancels once it has the answer.
 *
 * @example
 * ```ts
 * import { every, of, pipe } from 'rxflume';
 *
 * pipe(of(2, 4, 5), every((n) => n % 2 === 0)).subscribe(console.log); // false
 * ```
 */
export function every<T>(predicate: (value: T, index: number) => unknown): Operator<T, boolean, 'one'>;
export function every<T>(predicate: (value: T, index: number) => unknown, thisArg?: unknown): Operator<T, boolean> {
  checkUnbound('every', predicate, thisArg);
  return all(predicate);
}

/**
 * Emits the first item that passes `predicate`, or `undefined` when none does, as in RxJS. {@link first} would fail.
 * It refuses a `thisArg`.
 *
 * ```text
 * source        -1-3-4-5-|
 * find(isEven)  -----(4|)
 * ```
 *
 * **Backpressure:** reads until an item passes, and no further.
 *
 * @example
 * ```ts
 * import { find, of, pipe } from 'rxflume';
 *
 * pipe(of(1, 3), find((n) => n % 2 === 0)).subscribe(console.log); // undefined
 * ```
 */
export function find<T, S extends T>(
  predicate: (value: T, index: number) => value is S,
): Operator<T, S | undefined, 'one'>;
export function find<T>(predicate: (value: T, index: number) => unknown): Operator<T, T | undefined, 'one'>;
export function find<T>(predicate: (value: T, index: number) => unknown, thisArg?: unknown): Operator<T, unknown> {
  checkUnbound('find', predicate, thisArg);
  return (source) => checkSource('find', source).pipe(filter(predicate), firstOrDefault(undefined));
}

function checkUnbound(operator: string, predicate: unknown, thisArg: unknown): void {
  checkPredicate(operator, 'predicate', predicate);
  if (thisArg !== undefined) throw invalidArgument(operator, 'thisArg', 'bound to the predicate', thisArg);
}
