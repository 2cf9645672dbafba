import type { MappingOperator } from '../../src/flowable/cardinality.js';
import { overflowOption } from '../../src/drains/overflow.js';
import { overflowOperator } from './overflow-operator.js';

/**
 * Keeps only the newest item while there is no demand. An error or completion waits behind it.
 *
 * ```text
 * source                   -a-b-c---|
 * requests                 1------1
 * onBackpressureLatest()   -a-----c-|
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds one item.
 *
 * @param onDrop Gets each item that a newer one replaces. What it throws fails the stream.
 *
 * @example
 * ```ts
 * import { onBackpressureLatest, pipe, range } from 'rxflume';
 * import { testSubscribe } from 'rxflume/testing';
 *
 * const probe = pipe(range(1, 100), onBackpressureLatest(), testSubscribe(1));
 * console.log(probe.requestMore(1).values); // [ 1, 100 ]
 * ```
 */
export function onBackpressureLatest<T>(onDrop?: (value: T) => void): MappingOperator<T> {
  return overflowOperator(
    'onBackpressureLatest',
    overflowOption('onBackpressureLatest', { overflow: 'latest', onDrop }),
  );
}
