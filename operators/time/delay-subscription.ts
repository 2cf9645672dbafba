import type { MappingOperator } from '../../src/flowable/cardinality.js';
import type { SchedulerOptions } from '../../src/time/scheduler.js';
import { schedulerOption } from '../../schedulers/option.js';
import type { InnerInput } from '../sources/input.js';
import { waitOf } from './countdown.js';
import { startingLate } from './late-start.js';

/**
 * Subscribes to the source after `wait` milliseconds, or once the stream `wait` emits or completes.
 *
 * ```text
 * source                 -a-b-|
 * delaySubscription(3)   ----a-b-|
 * ```
 *
 * **Backpressure:** keeps the demand until it subscribes, then passes it on. No read-ahead.
 *
 * @example
 * ```ts
 * import { delaySubscription, just, merge, pipe } from 'rxflume';
 *
 * merge(pipe(just('late'), delaySubscription(10)), just('early')).subscribe(console.log);
 * // early
 * // late
 * ```
 */
export function delaySubscription<T>(wait: number | InnerInput, options?: SchedulerOptions): MappingOperator<T> {
  const name = 'delaySubscription';
  return startingLate<T>(name, waitOf(name, 'wait', wait), schedulerOption(name, options));
}
