import { checkChoice, checkOptionalFunction, checkOptions, checkPositive } from '../../src/errors/arguments.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import type { Overflow } from '../../src/drains/outlet.js';
import { overflowOption } from '../../src/drains/overflow.js';
import { overflowOperator } from './overflow-operator.js';

/** The options of {@link onBackpressureBuffer}. */
export interface BackpressureBufferOptions<T> {
  /** How many items may wait for demand; no limit by default. */
  capacity?: number | undefined;
  /** Gets each item that is dropped or that causes the failure. What it throws fails the stream. */
  onOverflow?: ((value: T) => void) | undefined;
  /**
   * What happens when an item finds the buffer full.
   *
   * - `'error'` (the default): cancel the source, deliver the buffer, then fail with a `MissingBackpressureError`.
   * - `'dropOldest'`: the oldest item in the buffer makes room for it.
   * - `'dropLatest'`: it replaces the newest item in the buffer.
   */
  strategy?: 'error' | 'dropOldest' | 'dropLatest' | undefined;
}

/**
 * Keeps items until they are requested. An error or completion waits behind them.
 *
 * ```text
 * source                   -a-b-c-|
 * requests                 1-------2
 * onBackpressureBuffer()   -a------(bc|)
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds up to `capacity` items beyond the demand.
 *
 * @example
 * ```ts
 * import { onBackpressureBuffer, pipe, range } from 'rxflume';
 *
 * const newest = pipe(range(1, 100), onBackpressureBuffer({ capacity: 2, strategy: 'dropOldest' }));
 * newest.subscribe({
 *   onSubscribe: (subscription) => void setTimeout(() => subscription.request(10)),
 *   onNext: console.log,
 *   onError: console.error,
 *   onComplete() {},
 * });
 * // 99
 * // 100
 * ```
 */
export function onBackpressureBuffer<T>(options?: BackpressureBufferOptions<T>): MappingOperator<T> {
  const name = 'onBackpressureBuffer';
  const { capacity = Infinity, onOverflow: onDrop, strategy = 'error' } = checkOptions(name, options);
  checkPositive(name, 'capacity', capacity);
  checkOptionalFunction(name, 'onOverflow', onDrop);
  checkChoice(name, 'strategy', strategy, ['error', 'dropOldest', 'dropLatest']);
  if (strategy === 'dropLatest') return overflowOperator(name, replacingNewest(capacity, onDrop));
  const overflow = strategy === 'error' ? 'error' : 'latest';
  return overflowOperator(name, overflowOption(name, { overflow, capacity, onDrop }));
}

function replacingNewest<T>(capacity: number, onDrop: ((value: T) => void) | undefined): Overflow<T> {
  return {
    capacity,
    onFull(value, queue, discard): boolean {
      const dropped = queue.replaceNewest(value);
      (onDrop ?? discard)?.(dropped);
      return true;
    },
  };
}
