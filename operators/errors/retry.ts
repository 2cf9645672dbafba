import { Alarm } from '../../src/core/alarm.js';
import { checkBoolean, checkCount, checkOptionalFunction, checkOptions } from '../../src/core/arguments.js';
import { operator } from '../../src/core/assembly.js';
import type { MappingOperator } from '../../src/core/cardinality.js';
import type { Flowable } from '../../src/core/flowable.js';
import type { Scheduler, SchedulerOptions } from '../../src/core/scheduler.js';
import { behavior, Stage, type Receipt, type Sink } from '../../src/core/stage.js';
import { schedulerOption } from '../../schedulers/option.js';
import { backoffOption, type Backoff, type BackoffOptions } from './backoff.js';
import { Succession } from './succession.js';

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
 * Items from before a failure have been emitted already, so a source that starts over repeats them.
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
  checkOptionalFunction('retry', 'when', when);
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

class Retry<T> extends Succession<T> {
  failures = 0;
  private readonly alarm: Alarm | undefined;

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
    if (attempt > count || (when && !when(error, attempt))) this.arbiter.fail(error);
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
