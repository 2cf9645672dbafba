import { Alarm } from '../../src/time/alarm.js';
import { checkBoolean, checkCount, checkOptions } from '../../src/errors/arguments.js';
import { operator } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import type { Scheduler, SchedulerOptions } from '../../src/time/scheduler.js';
import { behavior, Stage, type Receipt, type Sink } from '../../src/stages/stage.js';
import { schedulerOption } from '../../schedulers/option.js';
import { backoffOption, type Backoff, type BackoffOptions } from './backoff.js';
import { DeadEnd } from './dead-end.js';
import { SerialPlan } from './serial-plan.js';
import { checkOptionalPredicate } from '../transform/predicate.js';

/** The options of {@link retry}. */
export interface RetryOptions extends BackoffOptions, SchedulerOptions {
  /** How many times to subscribe again; no limit by default. */
  count?: number | undefined;
  /** Picks the errors to retry. `attempt` counts the failures, from 1. What it throws fails the stream. */
  when?: ((error: unknown, attempt: number) => boolean) | undefined;
  /** Makes each item start the count and the backoff afresh. */
  resetOnSuccess?: boolean | undefined;
}

/**
 * Subscribes to the source again when it fails, at once or after a backoff. The last error is passed on as it is.
 * Items from before a failure have been emitted already, so a source that starts over repeats them. With no `count`,
 * it gives up on an iterator or a stream that is used up; make those in `defer`.
 *
 * ```text
 * source     -a-#
 * retry(2)   -a--a--a-#
 * ```
 *
 * **Backpressure:** passes demand on, and carries what is left to the next attempt. No read-ahead.
 *
 * @param options The options, or just the count.
 *
 * @example
 * ```ts
 * import { defer, pipe, retry } from 'rxflume';
 *
 * let calls = 0;
 * const flaky = defer(async () => {
 *   if (++calls < 3) throw new Error('busy');
 *   return `call ${calls} worked`;
 * });
 * pipe(flaky, retry({ count: 5, delay: 10, factor: 2, jitter: 0.5 })).subscribe(console.log); // call 3 worked
 * ```
 */
export function retry<T>(options?: number | RetryOptions): MappingOperator<T> {
  const given: RetryOptions = typeof options === 'number' ? { count: options } : checkOptions('retry', options);
  const { count = Infinity, when, resetOnSuccess = false } = given;
  checkOptionalPredicate('retry', 'when', when);
  const config = {
    count: checkCount('retry', 'count', count),
    when,
    resetOnSuccess: checkBoolean('retry', 'resetOnSuccess', resetOnSuccess),
    backoff: backoffOption('retry', given),
    scheduler: schedulerOption('retry', given),
  };
  return operator<T, T>('retry', (source, downstream) => new Retry(downstream, source, config).open());
}

interface RetryConfig {
  readonly count: number;
  readonly when: RetryOptions['when'];
  readonly resetOnSuccess: boolean;
  readonly backoff: Backoff | undefined;
  readonly scheduler: () => Scheduler;
}

class Retry<T> extends SerialPlan<T> {
  failures = 0;
  private readonly alarm: Alarm | undefined;
  private deadEnd: DeadEnd | undefined = undefined;

  constructor(
    downstream: Sink<T>,
    private readonly source: Flowable<T>,
    private readonly config: RetryConfig,
  ) {
    super(downstream);
    this.alarm = config.backoff && new Alarm(config.scheduler(), () => this.start());
    if (config.resetOnSuccess) this.arbiter.downstream = new Stage(downstream as Sink<unknown>, resetting, this);
  }

  override release(): void {
    this.alarm?.clear();
  }

  protected start(): void {
    this.run(this.source);
  }

  protected override failed(error: unknown): void {
    const { count, when, backoff } = this.config;
    const attempt = ++this.failures;
    const endless = count === Infinity && (this.deadEnd ??= new DeadEnd(backoff !== undefined)).isReachedBy(error);
    if (endless || attempt > count || (when && !when(error, attempt))) this.arbiter.fail(error);
    else if (!backoff) this.start();
    else if (!this.arbiter.done) this.alarm!.set(backoff(attempt));
  }
}

const resetting = /* @__PURE__ */ behavior<{ failures: number }>({
  conditional: true,
  onNext(value): Receipt {
    if (this.done) return;
    this.arg.failures = 0;
    return this.downstream.onNext(value);
  },
});
