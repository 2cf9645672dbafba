import type { Flowable } from '../../src/flowable/flowable.js';
import { zip } from '../combine/zip.js';
import { concatMap } from '../flatten/concat-map.js';
import { comparatorOf, type Comparable, type Comparator } from '../reduce/order.js';
import { toList } from '../reduce/to-list.js';
import { sorted } from '../transform/sorted.js';
import { joinOperator, type ParallelFlowable } from './parallel-flowable.js';

/**
 * Emits the items of all rails in sorted order, once every rail has completed. Ties keep the order of their rails.
 * Rails that arrive sorted are only merged, so to sort on several cores, put `sorted` in the module of `runOnThreads`.
 * Without `compare`, the order is that of `<`, so numbers sort numerically.
 *
 * ```text
 * rail 1        -3---1-|
 * rail 2        ---2---|
 * sortRails()   -------(123|)
 * ```
 *
 * **Backpressure:** asks every rail for everything, and emits as requested.
 *
 * @example
 * ```ts
 * import { fromRails, pipe, sortRails, toList } from 'rxflume';
 *
 * pipe(fromRails([[10, 1], [9, 2]]), sortRails(), toList()).subscribe(console.log); // [ 1, 2, 9, 10 ]
 * ```
 */
export function sortRails<T extends Comparable>(): (source: ParallelFlowable<T>) => Flowable<T>;
export function sortRails<T>(compare: Comparator<T>): (source: ParallelFlowable<T>) => Flowable<T>;
export function sortRails<T>(compare?: Comparator<T>): (source: ParallelFlowable<T>) => Flowable<T> {
  // The host's sort is a merge sort that finds the sorted runs in its input.
  const sort = sorted<T>(comparatorOf('sortRails', compare));
  const endToEnd = concatMap((lists: T[][]) => lists.flat());
  return joinOperator<T>('sortRails', (rails) => sort(endToEnd(zip(rails.map(toList<T>()))) as Flowable<T>));
}
