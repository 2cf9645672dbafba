import { stageOperator } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import { discard } from '../../src/stages/discard.js';
import { checkScheduler, type Scheduler } from '../../src/time/scheduler.js';
import { behavior, type Receipt } from '../../src/stages/stage.js';

/**
 * Cancels the source from a task on `scheduler`, and drops what it emits until then. A synchronous source could keep
 * that task from ever running, so one that emits 1,024 more items is cancelled on the spot.
 *
 * ```text
 * unsubscribeOn(s)   -a-b-!
 * source             -a-b--!
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead.
 *
 * @example
 * ```ts
 * import { asyncScheduler, create, pipe, unsubscribeOn } from 'rxflume';
 *
 * const source = create(() => () => console.log('torn down'));
 * pipe(source, unsubscribeOn(asyncScheduler)).subscribe().dispose();
 * console.log('disposed');
 * // disposed
 * // torn down
 * ```
 */
export function unsubscribeOn<T>(scheduler: Scheduler): MappingOperator<T> {
  return stageOperator('unsubscribeOn', cancellingLater, checkScheduler('unsubscribeOn', scheduler));
}

const MOST_LATE_ITEMS = 1024;

const cancellingLater = /* @__PURE__ */ behavior<Scheduler>({
  conditional: true,
  onNext(value): Receipt {
    if (!this.done) return this.downstream.onNext(value);
    discard(this, value);
    if (++this.index === MOST_LATE_ITEMS) this.upstream.cancel();
  },
  cancel(stage): void {
    // It goes on counting the items that come.
    stage.onNext = stage.behavior.onNext;
    stage.arg.schedule(() => stage.upstream.cancel());
  },
});
