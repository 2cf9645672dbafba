import { Alarm } from '../../src/time/alarm.js';
import { checkDuration, checkPositive } from '../../src/errors/arguments.js';
import { receiverOperator } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import { addDemand } from '../../src/protocol/demand.js';
import { PushOperator } from '../../src/drains/push-operator.js';
import type { Scheduler, SchedulerOptions } from '../../src/time/scheduler.js';
import type { Sink } from '../../src/stages/stage.js';
import { SpscLinkedArrayQueue } from '../../src/queues/spsc-linked-array-queue.js';
import { schedulerOption } from '../../schedulers/option.js';

/**
 * Lets at most `count` items through in any `period` milliseconds, by holding back demand. It drops nothing. The window
 * slides, so a quiet spell saves up no more than `count`.
 *
 * ```text
 * source            (abcde|)
 * rateLimit(2, 6)   (ab)--(cd)--(e|)
 * ```
 *
 * **Backpressure:** passes demand on as the rate allows, with no read-ahead.
 *
 * @example
 * ```ts
 * import { pipe, range, rateLimit } from 'rxflume';
 * import { TestScheduler } from 'rxflume/testing';
 *
 * const scheduler = new TestScheduler();
 * pipe(range(1, 3), rateLimit(2, 1000, { scheduler })).subscribe((x) => console.log(x, 'at', scheduler.now()));
 * scheduler.advanceTimeBy(5000);
 * // 1 at 0
 * // 2 at 0
 * // 3 at 1000
 * ```
 */
export function rateLimit<T>(count: number, period: number, options?: SchedulerOptions): MappingOperator<T> {
  checkPositive('rateLimit', 'count', count);
  checkDuration('rateLimit', 'period', period);
  const scheduler = schedulerOption('rateLimit', options);
  return receiverOperator<T, T>('rateLimit', (downstream) => new RateLimit(downstream, count, period, scheduler()));
}

/** There are `count` permits. A request takes one, and it comes back `period` after its item has arrived. */
class RateLimit<T> extends PushOperator<T, T> {
  /** When each used permit comes back, the earliest first. */
  private readonly returns = new SpscLinkedArrayQueue<number>();
  private readonly alarm: Alarm;
  /** Demand that has not been passed on yet. */
  private held = 0;

  constructor(
    downstream: Sink<T>,
    private permits: number,
    private readonly period: number,
    private readonly scheduler: Scheduler,
  ) {
    super(downstream, 'rateLimit');
    this.alarm = new Alarm(scheduler, () => this.grant(scheduler.now()));
  }

  onNext(value: T): void {
    if (this.permits !== Infinity) {
      const now = this.scheduler.now();
      this.returns.offer(now + this.period);
      this.grant(now);
    }
    this.out.onNext(value);
  }

  onRequest(n: number): void {
    if (this.permits === Infinity) return this.upstream.request(n);
    this.held = addDemand(this.held, n);
    this.grant(this.scheduler.now());
  }

  override stop(): void {
    super.stop();
    this.alarm.clear();
  }

  protected override start(): void {}

  private grant(now: number): void {
    const { returns, alarm } = this;
    for (; returns.peek(Infinity) <= now; returns.poll()) this.permits++;
    const n = Math.min(this.held, this.permits);
    this.held -= n;
    this.permits -= n;
    if (this.held > 0 && !alarm.pending) alarm.set(returns.peek(Infinity) - now);
    if (n > 0) this.upstream.request(n);
  }
}
