import { checkFunction } from '../../src/errors/arguments.js';
import { runCleanup } from '../../src/errors/report.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import { COMPLETE } from '../../src/protocol/sentinels.js';
import { enableDiscards, type Discard } from '../../src/stages/discard.js';
import { behavior } from '../../src/stages/stage.js';
import { enableDiscardAtEnd } from './held-items.js';
import { passOn } from './pass-on.js';

/**
 * Calls `action`, once, with each item that a stage upstream had accepted and will never deliver because of a cancel,
 * an error or an overflow. It is the place to close a handle, or to hand a message back.
 *
 * Items come as they were at the stage that gave them up, so their type is `unknown`. Those that an operator drops as
 * its job, as `filter` does, do not come here. What `action` throws is reported as undeliverable.
 *
 * ```text
 * source       -a-b-c-
 * subscriber   -a----!    requests one item, and cancels
 * action            bc
 * ```
 *
 * **Backpressure:** passes demand on. No read-ahead.
 *
 * @example
 * ```ts
 * import { concatMap, doOnDiscard, never, pipe, PublishSubject } from 'rxflume';
 *
 * const handles = new PublishSubject<string>();
 * const work = pipe(handles, doOnDiscard((item) => console.log('close', item)), concatMap(() => never())).subscribe();
 * handles.onNext('a');
 * handles.onNext('b');
 * work.dispose(); // close b
 * ```
 */
export function doOnDiscard<T>(action: (item: unknown) => unknown): MappingOperator<T> {
  checkFunction('doOnDiscard', 'action', action);
  enableDiscards();
  enableDiscardAtEnd();
  return stageOperator('doOnDiscard', discarding, (item) => {
    // An operator may queue the end of its source as if it were an item.
    if (item !== COMPLETE) runCleanup(() => action(item));
  });
}

const discarding = /* @__PURE__ */ behavior<Discard>({
  conditional: true,
  onNext: passOn,
  discard: (stage) => stage.arg,
});
