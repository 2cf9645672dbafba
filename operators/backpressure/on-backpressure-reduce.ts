import { checkFunction } from '../../src/errors/arguments.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import { overflowOperator } from './overflow-operator.js';

/**
 * Folds the items that arrive while there is no demand into one. An error or completion waits behind it.
 *
 * ```text
 * source                                  -1-2-3---|
 * requests                                1------1
 * onBackpressureReduce((a, b) => a + b)   -1-----5-|
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds one item.
 *
 * @example
 * ```ts
 * import { onBackpressureReduce, pipe, range } from 'rxflume';
 * import { testSubscribe } from 'rxflume/testing';
 *
 * const probe = pipe(range(1, 4), onBackpressureReduce((sum, x) => sum + x), testSubscribe(1));
 * console.log(probe.requestMore(1).values); // [ 1, 9 ]
 * ```
 */
export function onBackpressureReduce<T>(reducer: (waiting: T, value: T) => T): MappingOperator<T> {
  checkFunction('onBackpressureReduce', 'reducer', reducer);
  return overflowOperator<T>('onBackpressureReduce', {
    capacity: 1,
    onFull(value, queue, discard): boolean {
      let waiting = queue.replaceNewest(value);
      try {
        waiting = reducer(waiting, value);
      } catch (error) {
        discard?.(value);
        throw error;
      } finally {
        // After a throw, what was folded so far still goes ahead of the error.
        queue.replaceNewest(waiting);
      }
      return true;
    },
  });
}
