import { Alarm } from '../../src/time/alarm.js';
import { checkDuration, checkOptions } from '../../src/errors/arguments.js';
import { assembleLive } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { Outlet } from '../../src/drains/outlet.js';
import { overflowOption, type OverflowOptions } from '../../src/drains/overflow.js';
import type { SchedulerOptions } from '../../src/time/scheduler.js';
import { schedulerOption } from '../../schedulers/option.js';
import { checkRange } from './range.js';

/** The options of {@link interval} and {@link intervalRange}. */
export interface IntervalOptions extends SchedulerOptions, OverflowOptions<number> {
  /** The wait before the first item; one period by default. */
  initialDelay?: number | undefined;
}

/**
 * Emits 0, 1, 2, … at a fixed rate that does not drift.
 *
 * ```text
 * interval(3)   ---0--1--2--
 * ```
 *
 * **Backpressure:** a clock cannot be slowed, so ticks beyond the demand go on to the first stage that waits, or follow
 * the overflow options.
 *
 * @example
 * ```ts
 * import { interval, pipe, take } from 'rxflume';
 *
 * pipe(interval(10), take(2)).subscribe(console.log);
 * // 0
 * // 1
 * ```
 */
export function interval(period: number, options?: IntervalOptions): Flowable<number> {
  return ticks('interval', 0, Infinity, period, options);
}

/**
 * Emits `count` consecutive integers from `start` at a fixed rate, then completes.
 *
 * ```text
 * intervalRange(5, 2, 3)   ---5--(6|)
 * ```
 *
 * **Backpressure:** a clock cannot be slowed, so ticks beyond the demand go on to the first stage that waits, or follow
 * the overflow options.
 *
 * @example
 * ```ts
 * import { intervalRange } from 'rxflume';
 *
 * intervalRange(5, 2, 10, { initialDelay: 0 }).subscribe(console.log);
 * // 5
 * // 6
 * ```
 */
export function intervalRange(
  start: number,
  count: number,
  period: number,
  options?: IntervalOptions,
): Flowable<number> {
  return ticks('intervalRange', start, checkRange('intervalRange', start, count), period, options);
}

function ticks(name: string, start: number, end: number, period: number, options?: IntervalOptions): Flowable<number> {
  checkDuration(name, 'period', period);
  const { initialDelay = period } = checkOptions(name, options);
  checkDuration(name, 'initialDelay', initialDelay);
  const scheduler = schedulerOption(name, options);
  const overflow = overflowOption(name, options);
  return assembleLive<number>(name, (sink) => {
    let next = start;
    const alarm = new Alarm(scheduler(), () => {
      out.onNext(next++);
      if (next === end) out.onComplete();
    });
    const out: Outlet<number> = new Outlet(sink, name, { stop: () => alarm.clear() }, overflow);
    out.open();
    if (start === end) out.onComplete();
    if (!out.closed) alarm.set(initialDelay, period);
  });
}
