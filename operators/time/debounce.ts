import { receiverOperator } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import type { Scheduler, SchedulerOptions } from '../../src/time/scheduler.js';
import type { Sink } from '../../src/stages/stage.js';
import { schedulerOption } from '../../schedulers/option.js';
import { checkItemWait, Countdown, type ItemWait } from './countdown.js';
import { LatestOperator } from './latest-operator.js';

/**
 * Emits an item once `wait` milliseconds pass without a newer one; with a function, once the item's own stream emits or
 * completes. Completion emits the waiting item at once, and an error drops it. A burst of items shares one timer.
 *
 * ```text
 * source        -a-b-----c-|
 * debounce(3)   ------b----(c|)
 * ```
 *
 * **Backpressure:** asks the source for everything. Up to 1,000,000 results wait for demand; one more fails the stream.
 *
 * @example
 * ```ts
 * import { concat, debounce, pipe, timer } from 'rxflume';
 *
 * pipe(concat(['r', 'rx'], timer(100)), debounce(10)).subscribe(console.log);
 * // rx
 * // 0
 * ```
 */
export function debounce<T>(wait: ItemWait<T>, options?: SchedulerOptions): MappingOperator<T> {
  checkItemWait('debounce', 'wait', wait);
  const scheduler = schedulerOption('debounce', options);
  return receiverOperator<T, T>('debounce', (downstream) => new Debounce(downstream, 'debounce', wait, scheduler()));
}

/** Holds the newest item, and starts a wait for it in place of the one before. */
export class Debounce<T> extends LatestOperator<T> {
  private readonly countdown: Countdown;

  constructor(
    downstream: Sink<T>,
    private readonly name: string,
    private readonly wait: ItemWait<T>,
    scheduler: Scheduler,
  ) {
    super(downstream, name, true);
    this.countdown = new Countdown(
      this.out,
      scheduler,
      () => this.flush(),
      (error) => this.onError(error),
    );
  }

  onNext(value: T): void {
    this.latest = value;
    this.countdown.startFor(this.name, this.wait, value);
  }

  override stop(): void {
    super.stop();
    this.countdown.stop();
  }
}
