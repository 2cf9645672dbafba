import { checkFunction } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import { runCleanup } from '../../src/errors/report.js';
import { behavior, type Stage } from '../../src/stages/stage.js';
import { passOn } from './pass-on.js';

/**
 * Calls `action` exactly once for each subscription: after the subscriber has had the completion or the error, or after
 * a cancel has reached the source. What it throws or rejects with is reported as undeliverable.
 *
 * A stream that follows, as in `concat` or `retry`, may start before `action` runs, and nothing waits for a promise
 * that it returns. To release something first, use `using`.
 *
 * ```text
 * source         -a--b-|
 * doFinally(f)   -a--b-|
 * calls of f     ------x
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead.
 *
 * @example
 * ```ts
 * import { doFinally, pipe, range, take } from 'rxflume';
 *
 * pipe(range(1, 100), doFinally(() => console.log('released')), take(1)).subscribe(console.log);
 * // 1
 * // released
 * ```
 */
export function doFinally<T>(action: () => unknown): MappingOperator<T> {
  checkFunction('doFinally', 'action', action);
  return stageOperator('doFinally', afterAnyEnd, action);
}

/**
 * Calls `action` after the subscriber has had the completion or the error, and not on cancel. What it throws or rejects
 * with is reported as undeliverable.
 *
 * ```text
 * source                -a--b-|
 * doAfterTerminate(f)   -a--b-|
 * calls of f            ------x
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead.
 *
 * @example
 * ```ts
 * import { doAfterTerminate, empty, pipe } from 'rxflume';
 *
 * pipe(empty(), doAfterTerminate(() => console.log('ended'))).subscribe({ complete: () => console.log('done') });
 * // done
 * // ended
 * ```
 */
export function doAfterTerminate<T>(action: () => unknown): MappingOperator<T> {
  checkFunction('doAfterTerminate', 'action', action);
  return stageOperator('doAfterTerminate', afterTerminal, action);
}

type Action = () => unknown;

function afterError(stage: Stage<Action, undefined>, error: unknown): void {
  stage.downstream.onError(error);
  runCleanup(stage.arg);
}

function afterComplete(stage: Stage<Action, undefined>): void {
  stage.downstream.onComplete();
  runCleanup(stage.arg);
}

const afterTerminal = /* @__PURE__ */ behavior<Action>({
  conditional: true,
  onNext: passOn,
  error: afterError,
  complete: afterComplete,
});

const afterAnyEnd = /* @__PURE__ */ behavior<Action>({
  conditional: true,
  onNext: passOn,
  error: afterError,
  complete: afterComplete,
  cancel(stage): void {
    stage.upstream.cancel();
    runCleanup(stage.arg);
  },
});
