import { checkBoolean, checkOptions } from '../../src/errors/arguments.js';
import { operator, type Untyped } from '../../src/flowable/assembly.js';
import type { Cardinality } from '../../src/flowable/cardinality.js';
import { TimeoutError } from '../../src/errors/errors.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { addDemand } from '../../src/protocol/demand.js';
import type { Scheduler, SchedulerOptions } from '../../src/time/scheduler.js';
import { behavior, Stage, type Receipt, type Sink } from '../../src/stages/stage.js';
import { schedulerOption } from '../../schedulers/option.js';
import { SerialPlan } from '../errors/serial-plan.js';
import { inputOf, type CardinalityOf, type InnerInput, type Input, type ValueOf } from '../sources/input.js';
import { checkItemWait, Countdown, waitOf, type ItemWait, type Wait } from './countdown.js';

/** The options of {@link timeout}. */
export interface TimeoutOptions<I extends Input = never> extends SchedulerOptions {
  /**
   * The limit for the first item: milliseconds, or until a stream emits or completes. By default it is the same as for
   * the others when that is a number, and there is none when that is a function.
   */
  first?: number | InnerInput | undefined;
  /** The stream to go on with, in place of the `TimeoutError`. It has no time limit. */
  fallback?: I | undefined;
  /** Stops the clock while nothing is requested, so that a slow consumer is not blamed on the source. */
  whileRequested?: boolean | undefined;
}

/**
 * Cancels the source and fails with a `TimeoutError`, or goes on with `fallback`, when `limit` milliseconds pass without
 * an item or the end. With a function, the limit after each item is until that item's stream emits or completes. Items
 * that come in time share one timer.
 *
 * ```text
 * source       -a--b------c
 * timeout(4)   -a--b---#
 * ```
 *
 * **Backpressure:** passes demand on, and carries what is left to the fallback. No read-ahead. The clock also runs while
 * nothing is requested; to time the source alone, set `whileRequested`.
 *
 * @example
 * ```ts
 * import { just, pipe, timeout, timer } from 'rxflume';
 *
 * pipe(timer(60_000), timeout(10, { fallback: just('too slow') })).subscribe(console.log); // too slow
 * ```
 */
export function timeout<T, I extends Input = never>(
  limit: ItemWait<T>,
  options?: TimeoutOptions<I>,
): <C extends Cardinality>(source: Flowable<T, C>) => Flowable<T | ValueOf<I>, C | CardinalityOf<I>> {
  checkItemWait('timeout', 'limit', limit);
  const {
    first = typeof limit === 'number' ? limit : Infinity,
    fallback,
    whileRequested = false,
  } = checkOptions('timeout', options);
  const config = {
    limit: limit as ItemWait<unknown>,
    first: waitOf('timeout', 'first', first),
    fallback: fallback === undefined ? undefined : inputOf('timeout', fallback, 'fallback'),
    whileRequested: checkBoolean('timeout', 'whileRequested', whileRequested),
    scheduler: schedulerOption('timeout', options),
  };
  return operator<unknown, unknown>('timeout', (source, downstream) =>
    new TimeoutPlan(downstream, source, config).open(),
  ) as Untyped;
}

interface TimeoutConfig {
  readonly limit: ItemWait<unknown>;
  readonly first: Wait;
  readonly fallback: Flowable<unknown> | undefined;
  readonly whileRequested: boolean;
  readonly scheduler: () => Scheduler;
}

class TimeoutPlan extends SerialPlan<unknown> {
  private readonly countdown: Countdown;
  private phase: 'first' | 'emitting' | 'next' | 'expired' = 'first';
  /** Unmet demand, where the clock follows it. */
  private requested: number;
  /** Starts the wait that is put off until there is demand. */
  private putOff: (() => void) | undefined = undefined;

  constructor(
    downstream: Sink<unknown>,
    private readonly source: Flowable<unknown>,
    private readonly config: TimeoutConfig,
  ) {
    super(downstream);
    this.requested = config.whileRequested ? 0 : Infinity;
    this.arbiter.downstream = new Stage(
      downstream,
      config.whileRequested ? watchingDemand : watching,
      this as TimeoutPlan,
    );
    this.countdown = new Countdown(
      this.arbiter,
      config.scheduler(),
      () => this.expire(),
      (error) => this.arbiter.fail(error),
    );
  }

  /** The time that the downstream takes over an item does not count. */
  emit(value: unknown, downstream: Sink<unknown>): Receipt {
    if (this.phase === 'expired') return downstream.onNext(value);
    this.phase = 'emitting';
    this.putOff = undefined;
    const receipt = downstream.onNext(value);
    this.phase = 'next';
    if (receipt !== false) this.requested--;
    if (this.requested > 0) this.waitAfter(value);
    else this.stopClockAfter(value);
    return receipt;
  }

  onRequest(n: number): void {
    const { putOff } = this;
    this.requested = addDemand(this.requested, n);
    if (putOff === undefined || this.requested <= 0) return;
    this.putOff = undefined;
    putOff();
  }

  override release(): void {
    this.putOff = undefined;
    this.countdown.stop();
  }

  protected start(): void {
    const waitForFirst = (): void => this.countdown.start(this.config.first);
    if (this.requested > 0) waitForFirst();
    else this.putOff = waitForFirst;
    if (this.phase === 'first') this.run(this.source);
  }

  private waitAfter(value: unknown): void {
    this.countdown.startFor('timeout', this.config.limit, value);
  }

  private stopClockAfter(value: unknown): void {
    if (this.arbiter.done) return;
    this.putOff = () => this.waitAfter(value);
    this.countdown.clear();
  }

  private expire(): void {
    const { phase, config } = this;
    if (phase === 'emitting' || this.arbiter.done) return;
    this.phase = 'expired';
    this.arbiter.giveUp();
    if (config.fallback !== undefined) return this.run(config.fallback);
    const wait = phase === 'first' ? config.first : config.limit;
    const when = typeof wait === 'number' ? `within ${wait} ms` : 'in time';
    this.arbiter.fail(new TimeoutError(`timeout: the ${phase} item did not come ${when}`));
  }
}

function watchItem(this: Stage<TimeoutPlan, undefined>, value: unknown): Receipt {
  if (!this.done) return this.arg.emit(value, this.downstream);
}

const watching = /* @__PURE__ */ behavior<TimeoutPlan>({ conditional: true, onNext: watchItem });

const watchingDemand = /* @__PURE__ */ behavior<TimeoutPlan>({
  conditional: true,
  onNext: watchItem,
  request(stage, n): void {
    stage.arg.onRequest(n);
    stage.upstream.request(n);
  },
});
