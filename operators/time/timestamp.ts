import { operator } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import type { Scheduler, SchedulerOptions } from '../../src/time/scheduler.js';
import { behavior, Stage, type Behavior, type Receipt, type Sink } from '../../src/stages/stage.js';
import { schedulerOption } from '../../schedulers/option.js';

/** An item with the time it came. */
export interface Timestamped<T> {
  readonly value: T;
  /** The scheduler's `now()`: by default milliseconds since 1970, with a fraction, on a clock that never goes back. */
  readonly timestamp: number;
}

/** An item with the time it took. */
export interface TimeInterval<T> {
  readonly value: T;
  /** Milliseconds since the item before, or since subscription for the first. */
  readonly interval: number;
}

/**
 * Pairs each item with the time it came.
 *
 * ```text
 * source        -a------b------|
 * timestamp()   -{a,1}--{b,8}--|
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead.
 *
 * @example
 * ```ts
 * import { pipe, timer, timestamp } from 'rxflume';
 * import { TestScheduler } from 'rxflume/testing';
 *
 * const scheduler = new TestScheduler();
 * pipe(timer(500, { scheduler }), timestamp({ scheduler })).subscribe(console.log);
 * scheduler.advanceTimeBy(1000); // { value: 0, timestamp: 500 }
 * ```
 */
export function timestamp<T>(options?: SchedulerOptions): MappingOperator<T, Timestamped<T>> {
  return clocked('timestamp', stamping, options);
}

/**
 * Pairs each item with the time since the one before, or since subscription.
 *
 * ```text
 * source           -a------b------|
 * timeInterval()   -{a,1}--{b,7}--|
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead.
 *
 * @example
 * ```ts
 * import { interval, pipe, timeInterval } from 'rxflume';
 * import { TestScheduler } from 'rxflume/testing';
 *
 * const scheduler = new TestScheduler();
 * pipe(interval(500, { scheduler }), timeInterval({ scheduler })).subscribe(console.log);
 * scheduler.advanceTimeBy(1000);
 * // { value: 0, interval: 500 }
 * // { value: 1, interval: 500 }
 * ```
 */
export function timeInterval<T>(options?: SchedulerOptions): MappingOperator<T, TimeInterval<T>> {
  return clocked('timeInterval', measuring, options);
}

function clocked<T, R, S>(
  name: string,
  kind: Behavior<Scheduler, S>,
  options: SchedulerOptions | undefined,
): MappingOperator<T, R> {
  const scheduler = schedulerOption(name, options);
  return operator<T, R>(name, (source, downstream) =>
    source.attach(new Stage(downstream as Sink<unknown>, kind, scheduler())),
  );
}

const stamping = /* @__PURE__ */ behavior<Scheduler>({
  conditional: true,
  onNext(value): Receipt {
    if (!this.done) return this.downstream.onNext({ value, timestamp: this.arg.now() });
  },
});

/** The state is the time of the item before. */
const measuring = /* @__PURE__ */ behavior<Scheduler, number>({
  conditional: true,
  start(stage): void {
    stage.state = stage.arg.now();
    stage.downstream.onSubscribe(stage);
  },
  onNext(value): Receipt {
    if (this.done) return;
    const before = this.state;
    this.state = this.arg.now();
    return this.downstream.onNext({ value, interval: this.state - before });
  },
});
