import { receiverOperator } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import type { SchedulerOptions } from '../../src/time/scheduler.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import { schedulerOption } from '../../schedulers/option.js';
import { checkItemWait, type ItemWait } from './countdown.js';
import { Debounce } from './debounce.js';

/**
 * Starts a wait of `wait` milliseconds at an item, and then emits the newest item; with a function, the wait lasts
 * until that first item's stream emits or completes. Unlike {@link debounce}, later items do not extend the wait, and
 * unlike {@link sample}, no timer runs while the source is quiet. Completion emits the waiting item at once, and an
 * error drops it.
 *
 * ```text
 * source     -a-b-c-d-----e-|
 * audit(3)   ----b---d------(e|)
 * ```
 *
 * **Backpressure:** asks the source for everything. Up to 1,000,000 results wait for demand; one more fails the stream.
 *
 * @example
 * ```ts
 * import { audit, concat, pipe, timer } from 'rxflume';
 *
 * pipe(concat([10, 20, 30], timer(100)), audit(10)).subscribe(console.log);
 * // 30
 * // 0
 * ```
 */
export function audit<T>(wait: ItemWait<T>, options?: SchedulerOptions): MappingOperator<T> {
  checkItemWait('audit', 'wait', wait);
  const scheduler = schedulerOption('audit', options);
  return receiverOperator<T, T>('audit', (downstream) => new Audit(downstream, 'audit', wait, scheduler()));
}

class Audit<T> extends Debounce<T> {
  override onNext(value: T): void {
    if (this.latest === EMPTY) super.onNext(value);
    else this.latest = value;
  }
}
