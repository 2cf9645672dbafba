import { assemble } from '../../src/flowable/assembly.js';
import type { Completable, Single } from '../../src/flowable/cardinality.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { attachScalar } from '../../src/stages/scalar.js';
import { attachSlice } from '../../src/stages/slice.js';

/**
 * Emits its arguments, then completes. With one argument it is a Single.
 *
 * ```text
 * just(a, b, c)   (abc|)
 * ```
 *
 * **Backpressure:** emits on demand.
 *
 * @example
 * ```ts
 * import { just } from 'rxflume';
 *
 * just('a', 'b').subscribe(console.log);
 * // a
 * // b
 * ```
 */
export function just(): Completable;
export function just<T>(value: T): Single<T>;
export function just<A extends unknown[]>(...values: A): Flowable<A[number]>;
export function just<T>(...values: T[]): Flowable<T>;
export function just<T>(...values: T[]): Flowable<T> {
  if (values.length === 1) return assemble<T>('just', attachScalar, values[0]);
  return assemble<T>('just', attachSlice, { items: values, start: 0, end: 0 });
}
