import type { FilteringOperator } from '../../src/flowable/cardinality.js';
import { overflowOption } from '../../src/drains/overflow.js';
import { overflowOperator } from './overflow-operator.js';

/**
 * Drops the items that arrive while there is no demand.
 *
 * ```text
 * source                 -a-b-c-d-|
 * requests               1-----1
 * onBackpressureDrop()   -a-----d-|
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds nothing.
 *
 * @param onDrop Gets each dropped item. What it throws fails the stream.
 *
 * @example
 * ```ts
 * import { onBackpressureDrop, pipe, range } from 'rxflume';
 * import { testSubscribe } from 'rxflume/testing';
 *
 * const probe = pipe(range(1, 3), onBackpressureDrop((x) => console.log('dropped', x)), testSubscribe(2));
 * // dropped 3
 * console.log(probe.values); // [ 1, 2 ]
 * ```
 */
export function onBackpressureDrop<T>(onDrop?: (value: T) => void): FilteringOperator<T> {
  return overflowOperator('onBackpressureDrop', overflowOption('onBackpressureDrop', { overflow: 'drop', onDrop }));
}
