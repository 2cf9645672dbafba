import { LIVE } from '../../src/drains/outlet.js';
import { checkDuration } from '../../src/errors/arguments.js';
import { receiverOperator } from '../../src/flowable/assembly.js';
import type { FilteringOperator } from '../../src/flowable/cardinality.js';
import { PushOperator } from '../../src/drains/push-operator.js';
import type { Scheduler, SchedulerOptions } from '../../src/time/scheduler.js';
import type { Sink } from '../../src/stages/stage.js';
import { schedulerOption } from '../../schedulers/option.js';
import { discardQueue } from '../../src/stages/discard.js';
import { TimedQueue } from './timed-queue.js';

/**
 * Drops the items that came in the last `duration` milliseconds before the source ended. It sets no timer: an item that
 * is old enough is emitted at the source's next signal, be that an item, completion or an error.
 *
 * ```text
 * source           -a--b--c--d-|
 * skipLastFor(4)   -------a--b-(c|)
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds all the items of the last `duration`. Up to 1,000,000
 * older ones wait for demand; one more fails with a `MissingBackpressureError`.
 *
 * @example
 * ```ts
 * import { concat, pipe, skipLastFor, timer } from 'rxflume';
 *
 * pipe(concat(['early'], timer(250)), skipLastFor(200)).subscribe(console.log); // early
 * ```
 */
export function skipLastFor<T>(duration: number, options?: SchedulerOptions): FilteringOperator<T> {
  checkDuration('skipLastFor', 'duration', duration);
  const scheduler = schedulerOption('skipLastFor', options);
  return receiverOperator<T, T>('skipLastFor', (downstream) => new SkipLastFor(downstream, duration, scheduler()));
}

class SkipLastFor<T> extends PushOperator<T, T> {
  private readonly recent = new TimedQueue<T>();

  constructor(
    downstream: Sink<T>,
    private readonly duration: number,
    private readonly clock: Scheduler,
  ) {
    super(downstream, 'skipLastFor', LIVE);
  }

  onNext(value: T): void {
    const now = this.clock.now();
    this.recent.offer(value, now);
    this.emitOld(now);
  }

  override onError(error: unknown): void {
    this.emitOld(this.clock.now());
    super.onError(error);
  }

  override onComplete(): void {
    this.emitOld(this.clock.now());
    this.recent.clear();
    super.onComplete();
  }

  override stop(): void {
    super.stop();
    discardQueue(this.out.downstream, this.recent);
    this.recent.clear();
  }

  private emitOld(now: number): void {
    const { recent, duration } = this;
    while (recent.oldestTime + duration <= now) this.out.onNext(recent.poll());
  }
}
