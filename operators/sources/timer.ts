import { LIVE, Outlet } from '../../src/drains/outlet.js';
import { Alarm } from '../../src/time/alarm.js';
import { checkDuration, invalidArgument } from '../../src/errors/arguments.js';
import { assembleLive } from '../../src/flowable/assembly.js';
import type { Single } from '../../src/flowable/cardinality.js';
import type { Scheduler, SchedulerOptions } from '../../src/time/scheduler.js';
import { schedulerOption } from '../../schedulers/option.js';

/**
 * Emits 0 after a delay or at a date, then completes.
 *
 * ```text
 * timer(3)   ---(0|)
 * ```
 *
 * **Backpressure:** without demand, its item goes on to the first stage that waits.
 *
 * @example
 * ```ts
 * import { timer } from 'rxflume';
 *
 * timer(10).subscribe(console.log); // 0
 * ```
 */
export function timer(due: number | Date, options?: SchedulerOptions): Single<number> {
  // Not `instanceof`: fake timers replace the Date class.
  const date = (due as Partial<Date> | undefined)?.getTime?.();
  if (date === undefined) checkDuration('timer', 'due', due as number);
  else if (Number.isNaN(date)) throw invalidArgument('timer', 'due', 'a valid date', date, RangeError);
  const schedulerNow = schedulerOption('timer', options);
  return assembleLive<number>('timer', (sink) => {
    const scheduler: Scheduler & { wallTime?(): number } = schedulerNow();
    const alarm = new Alarm(scheduler, () => {
      out.onNext(0);
      out.onComplete();
    });
    const out: Outlet<number> = new Outlet(sink, 'timer', { stop: () => alarm.clear() }, LIVE);
    out.open();
    if (out.closed) return;
    alarm.set(date === undefined ? (due as number) : Math.max(0, date - (scheduler.wallTime?.() ?? scheduler.now())));
  });
}
