import { checkFunction } from '../../src/errors/arguments.js';
import type { Maybe } from '../../src/flowable/cardinality.js';
import { merge } from '../combine/merge.js';
import { reduce } from '../reduce/reduce.js';
import { joinOperator, type ParallelFlowable } from './parallel-flowable.js';

/**
 * Folds each rail, then folds those results into one; with no items there is none. Items meet in no fixed order, so
 * `accumulator` should be associative and commutative.
 *
 * ```text
 * rail 1                         -1---3-|
 * rail 2                         ---2---|
 * reduceRails((a, b) => a + b)   -------(6|)
 * ```
 *
 * **Backpressure:** asks every rail for everything, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { parallel, pipe, range, reduceRails } from 'rxflume';
 *
 * pipe(range(1, 100), parallel(), reduceRails((a, b) => a + b)).subscribe(console.log); // 5050
 * ```
 */
export function reduceRails<T>(accumulator: (a: T, b: T) => T): (source: ParallelFlowable<T>) => Maybe<T> {
  checkFunction('reduceRails', 'accumulator', accumulator);
  const fold = reduce(accumulator);
  return joinOperator<T>('reduceRails', (rails) => fold(merge(...rails.map(fold))));
}
