import { checkFunction } from '../../src/errors/arguments.js';
import type { FilteringOperator } from '../../src/flowable/cardinality.js';
import { asyncCalls, SKIPPED, type MapAsyncContext, type MapAsyncOptions } from './map-async.js';

/**
 * Keeps the items for which an async predicate resolves to a truthy value. It runs, aborts and fails as
 * {@link mapAsync} does, and has the same options.
 *
 * ```text
 * source          -a---b---c---|
 * calls            a-Y b-N c-Y
 * filterAsync(p)  ---a-------c-|
 * ```
 *
 * **Backpressure:** reads ahead as {@link mapAsync} does. A dropped item frees its slot for the next.
 *
 * @example
 * ```ts
 * import { filterAsync, just, pipe } from 'rxflume';
 *
 * const isTaken = async (name: string) => name === 'ada';
 * pipe(just('ada', 'bo'), filterAsync(async (name) => !(await isTaken(name)), { concurrency: 4 })).subscribe(console.log);
 * // bo
 * ```
 */
export function filterAsync<T>(
  predicate: (value: T, context: MapAsyncContext) => unknown,
  options?: MapAsyncOptions<NoInfer<T>>,
): FilteringOperator<T> {
  checkFunction('filterAsync', 'predicate', predicate);
  return asyncCalls('filterAsync', predicate, options, (value, keep) => (keep ? value : SKIPPED));
}
