import { Alarm } from '../../src/time/alarm.js';
import { checkDuration, invalidArgument } from '../../src/errors/arguments.js';
import { assemble } from '../../src/flowable/assembly.js';
import type { Single } from '../../src/flowable/cardinality.js';
import { DeferredScalarSubscription } from '../../src/stages/scalar.js';
import type { Scheduler, SchedulerOptions } from '../../src/time/scheduler.js';
import { schedulerOption } from '../../schedulers/option.js';

/**
 * Emits 0 after a delay or at a date, then completes.
 *
 * ```text
 * timer(3)   ---(0|)
 * ```
 *
 * **Backpressure:** holds its item until it is requested.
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
  return assemble<number>('timer', (sink) => {
    const scheduler: Scheduler & { wallTime?(): number } = schedulerNow();
    const alarm = new Alarm(scheduler, () => scalar.resolve(0));
    const scalar: DeferredScalarSubscription<number> = new DeferredScalarSubscription(sink, {
      cancel: () => alarm.clear(),
    });
    sink.onSubscribe(scalar);
    if (scalar.done) return;
    alarm.set(date === undefined ? (due as number) : Math.max(0, date - (scheduler.wallTime?.() ?? scheduler.now())));
  });
}
