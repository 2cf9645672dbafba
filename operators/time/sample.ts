import { Alarm } from '../../src/time/alarm.js';
import { checkDuration } from '../../src/errors/arguments.js';
import { receiverOperator } from '../../src/flowable/assembly.js';
import type { FilteringOperator } from '../../src/flowable/cardinality.js';
import type { Scheduler } from '../../src/time/scheduler.js';
import { listen } from '../../src/stages/sinks.js';
import type { Sink } from '../../src/stages/stage.js';
import { schedulerOption } from '../../schedulers/option.js';
import type { InnerInput } from '../sources/input.js';
import { waitOf, type Wait } from './countdown.js';
import { emitLastOption, LatestOperator, type EmitLastOptions } from './latest-operator.js';

/**
 * Emits the newest item, if there is a new one, every `period` milliseconds without drift, or whenever the stream
 * `period` emits. It ends when the source or that stream does.
 *
 * ```text
 * source      -ab------c---d|
 * sample(4)   ----b-------c-|
 * ```
 *
 * **Backpressure:** asks both streams for everything. Up to 1,000,000 samples wait for demand; one more fails the stream.
 *
 * @example
 * ```ts
 * import { pipe, range, sample } from 'rxflume';
 *
 * pipe(range(1, 100), sample(1000, { emitLast: true })).subscribe(console.log); // 100
 * ```
 */
export function sample<T>(period: number | InnerInput, options?: EmitLastOptions): FilteringOperator<T> {
  return sampling('sample', waitOf('sample', 'period', period), options);
}

/**
 * Emits the last item of each `period` milliseconds: {@link sample} under the name that pairs with `throttleFirst`.
 *
 * ```text
 * source            -ab------c---d|
 * throttleLast(4)   ----b-------c-|
 * ```
 *
 * **Backpressure:** asks the source for everything. Up to 1,000,000 results wait for demand; one more fails the stream.
 *
 * @example
 * ```ts
 * import { concat, never, pipe, take, throttleLast } from 'rxflume';
 *
 * pipe(concat(['a', 'b'], never()), throttleLast(10), take(1)).subscribe(console.log); // b
 * ```
 */
export function throttleLast<T>(period: number, options?: EmitLastOptions): FilteringOperator<T> {
  return sampling('throttleLast', checkDuration('throttleLast', 'period', period), options);
}

function sampling<T>(name: string, period: Wait, options: EmitLastOptions | undefined): FilteringOperator<T> {
  const scheduler = schedulerOption(name, options);
  const emitLast = emitLastOption(name, options);
  return receiverOperator<T, T>(name, (downstream) => new Sampler(downstream, name, emitLast, period, scheduler()));
}

class Sampler<T> extends LatestOperator<T> {
  private readonly alarm: Alarm;
  private ticks: Sink<unknown> | undefined = undefined;

  constructor(
    downstream: Sink<T>,
    name: string,
    emitLast: boolean,
    private readonly period: Wait,
    scheduler: Scheduler,
  ) {
    super(downstream, name, emitLast);
    this.alarm = new Alarm(scheduler, () => this.flush());
  }

  onNext(value: T): void {
    if (this.ticks === undefined) this.attached();
    this.latest = value;
    if (this.out.closed) this.flush();
  }

  override stop(): void {
    super.stop();
    this.alarm.clear();
    this.ticks?.cancel();
  }

  override onComplete(): void {
    this.attached();
    super.onComplete();
  }

  /** A second stream is subscribed to after the source, or at the source's first signal if that comes sooner. */
  attached(): void {
    const { period, out } = this;
    if (typeof period === 'number' || this.ticks || out.closed) return;
    this.ticks = listen(
      out.downstream,
      () => this.flush(),
      (error) => this.onError(error),
      () => this.onComplete(),
    );
    period.attach(this.ticks);
  }

  protected override start(): void {
    if (typeof this.period === 'number') this.alarm.set(this.period, this.period);
    if (!this.out.closed) super.start();
  }
}
