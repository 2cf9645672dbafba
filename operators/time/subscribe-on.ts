import type { MappingOperator } from '../../src/flowable/cardinality.js';
import { checkScheduler, type Scheduler } from '../../src/time/scheduler.js';
import { startingLate } from './late-start.js';

/**
 * Subscribes to the source from a task on `scheduler`.
 *
 * ```text
 * source           a-b-|
 * subscribeOn(s)   -a-b-|
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead. Later requests reach the source directly.
 *
 * @example
 * ```ts
 * import { asyncScheduler, just, pipe, subscribeOn } from 'rxflume';
 *
 * pipe(just('later'), subscribeOn(asyncScheduler)).subscribe(console.log);
 * console.log('now');
 * // now
 * // later
 * ```
 */
export function subscribeOn<T>(scheduler: Scheduler): MappingOperator<T> {
  checkScheduler('subscribeOn', scheduler);
  return startingLate<T>('subscribeOn', 0, () => scheduler);
}
