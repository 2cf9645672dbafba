import { checkCount, checkDuration, checkOptions } from '../../src/errors/arguments.js';
import { receiverOperator } from '../../src/flowable/assembly.js';
import type { FilteringOperator } from '../../src/flowable/cardinality.js';
import type { Scheduler, SchedulerOptions } from '../../src/time/scheduler.js';
import type { Sink } from '../../src/stages/stage.js';
import { schedulerOption } from '../../schedulers/option.js';
import { CollectingOperator } from './collecting-operator.js';
import { TimedQueue } from './timed-queue.js';

/** The options of {@link takeLastFor}. */
export interface TakeLastForOptions extends SchedulerOptions {
  /** The most items to keep, which are the newest. No limit by default. */
  count?: number | undefined;
}

/**
 * When the source completes, emits the items that are at most `duration` milliseconds old. An error is passed on
 * without them.
 *
 * ```text
 * source           -a--b--c-|
 * takeLastFor(6)   ---------(bc|)
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds the items of the last `duration`, up to `count`, until
 * they are requested.
 *
 * @example
 * ```ts
 * import { concat, pipe, takeLastFor, timer } from 'rxflume';
 *
 * pipe(concat(['early'], timer(250)), takeLastFor(200)).subscribe(console.log); // 0
 * ```
 */
export function takeLastFor<T>(duration: number, options?: TakeLastForOptions): FilteringOperator<T> {
  checkDuration('takeLastFor', 'duration', duration);
  const scheduler = schedulerOption('takeLastFor', options);
  const { count = Infinity } = checkOptions('takeLastFor', options);
  checkCount('takeLastFor', 'count', count);
  return receiverOperator<T, T>(
    'takeLastFor',
    (downstream) => new TakeLastFor(downstream, duration, count, scheduler()),
  );
}

class TakeLastFor<T> extends CollectingOperator<T, TimedQueue<T>> {
  constructor(
    downstream: Sink<T>,
    private readonly duration: number,
    private readonly count: number,
    private readonly clock: Scheduler,
  ) {
    super(downstream, 'takeLastFor', new TimedQueue());
  }

  onNext(value: T): void {
    const now = this.clock.now();
    this.kept.offer(value, now);
    this.evict(now);
  }

  override onComplete(): void {
    this.evict(this.clock.now());
    super.onComplete();
  }

  private evict(now: number): void {
    const { kept, count, duration } = this;
    while (kept.size > count || kept.oldestTime + duration < now) kept.poll();
  }
}
