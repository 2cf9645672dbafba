import { checkDuration } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import type { FilteringOperator } from '../../src/flowable/cardinality.js';
import type { Scheduler, SchedulerOptions } from '../../src/time/scheduler.js';
import { behavior, type Receipt } from '../../src/stages/stage.js';
import { schedulerOption } from '../../schedulers/option.js';

/**
 * Drops the items that come in the first `duration` milliseconds after subscription, and emits the rest. It reads the
 * clock and sets no timer.
 *
 * ```text
 * source       -a--b--c--d-|
 * skipFor(6)   -------c--d-|
 * ```
 *
 * **Backpressure:** passes demand on, and asks for one more for each item dropped. No read-ahead.
 *
 * @example
 * ```ts
 * import { concat, pipe, skipFor, timer } from 'rxflume';
 *
 * pipe(concat(['early'], timer(250)), skipFor(200)).subscribe(console.log); // 0
 * ```
 */
export function skipFor<T>(duration: number, options?: SchedulerOptions): FilteringOperator<T> {
  checkDuration('skipFor', 'duration', duration);
  return stageOperator('skipFor', skipping, { duration, scheduler: schedulerOption('skipFor', options) });
}

interface Wait {
  readonly clock: Scheduler;
  readonly until: number;
}

/** The state is cleared once the wait is over. */
const skipping = /* @__PURE__ */ behavior<{ duration: number; scheduler: () => Scheduler }, Wait | undefined>({
  conditional: true,
  start(stage): void {
    const clock = stage.arg.scheduler();
    stage.state = { clock, until: clock.now() + stage.arg.duration };
    stage.downstream.onSubscribe(stage);
  },
  onNext(value): Receipt {
    if (this.done) return;
    const wait = this.state;
    if (wait && wait.clock.now() < wait.until) return this.drop();
    this.state = undefined;
    return this.downstream.onNext(value);
  },
});
