import { Alarm } from '../../src/time/alarm.js';
import { checkDuration } from '../../src/errors/arguments.js';
import type { FilteringOperator } from '../../src/flowable/cardinality.js';
import type { Scheduler, SchedulerOptions } from '../../src/time/scheduler.js';
import type { Sink } from '../../src/stages/stage.js';
import { schedulerOption } from '../../schedulers/option.js';
import { PacedOperator, pacedOperator } from './paced-operator.js';

/**
 * Emits items for `duration` milliseconds after subscription, then cancels the source and completes. It reads the clock
 * at each item, so it also stops a synchronous source that gives no timer a turn.
 *
 * ```text
 * source       -a--b--c--d-|
 * takeFor(6)   -a--b-|
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead.
 *
 * @example
 * ```ts
 * import { concat, never, pipe, takeFor } from 'rxflume';
 *
 * pipe(concat(['a'], never()), takeFor(200)).subscribe({ next: console.log, complete: () => console.log('done') });
 * // a
 * // done
 * ```
 */
export function takeFor<T>(duration: number, options?: SchedulerOptions): FilteringOperator<T> {
  checkDuration('takeFor', 'duration', duration);
  const scheduler = schedulerOption('takeFor', options);
  return pacedOperator<T, T>('takeFor', (downstream) => new TakeFor(downstream, duration, scheduler()));
}

class TakeFor<T> extends PacedOperator<T> {
  private readonly alarm: Alarm;
  private deadline = Infinity;

  constructor(
    downstream: Sink<T>,
    private readonly duration: number,
    scheduler: Scheduler,
  ) {
    super(downstream, 'takeFor');
    this.alarm = new Alarm(scheduler, () => this.out.onComplete());
  }

  override onNext(value: T): void {
    if (this.alarm.scheduler.now() > this.deadline) this.out.onComplete();
    else this.out.onNext(value);
  }

  override stop(): void {
    super.stop();
    this.alarm.clear();
  }

  protected override start(): void {
    this.deadline = this.alarm.scheduler.now() + this.duration;
    this.alarm.set(this.duration);
  }
}
