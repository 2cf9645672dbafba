import { admitExcess } from '../../src/drains/outlet.js';
import { checkFunction } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import { runCleanup } from '../../src/errors/report.js';
import { refuse } from '../../src/stages/sinks.js';
import { behavior } from '../../src/stages/stage.js';
import { passOn } from './pass-on.js';

/**
 * Calls `action` for each subscription, before any item. What it throws cancels the source and fails the stream. It is
 * not given the subscription: demand and cancelling belong to the subscriber.
 *
 * ```text
 * source             -a--b-|
 * doOnSubscribe(f)   -a--b-|
 * calls of f         x
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead.
 *
 * @example
 * ```ts
 * import { doOnSubscribe, just, pipe } from 'rxflume';
 *
 * pipe(just('a'), doOnSubscribe(() => console.log('started'))).subscribe(console.log);
 * // started
 * // a
 * ```
 */
export function doOnSubscribe<T>(action: () => unknown): MappingOperator<T> {
  checkFunction('doOnSubscribe', 'action', action);
  return stageOperator('doOnSubscribe', watchingStart, action);
}

const watchingStart = /* @__PURE__ */ behavior<() => unknown>({
  conditional: true,
  onNext: passOn,
  start(stage): void {
    const action = stage.arg;
    try {
      action();
    } catch (error) {
      stage.cancel();
      return refuse(stage.downstream, error);
    }
    stage.downstream.onSubscribe(stage);
  },
});

/**
 * Calls `action` with each request before the source gets it; unbounded demand is `Infinity`. What it throws is
 * reported as undeliverable, and the request goes ahead.
 *
 * ```text
 * requests         2-----1
 * source           -a--b--c
 * doOnRequest(f)   -a--b--c
 * calls of f       2-----1
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead.
 *
 * @example
 * ```ts
 * import { doOnRequest, pipe, range, take } from 'rxflume';
 *
 * pipe(range(1, 100), doOnRequest((n) => console.log('asked for', n)), take(3)).subscribe(); // asked for 3
 * ```
 */
export function doOnRequest<T>(action: (n: number) => unknown): MappingOperator<T> {
  checkFunction('doOnRequest', 'action', action);
  return stageOperator('doOnRequest', watchingDemand, action);
}

/** Not conditional, so that the demand which a filter gives back is seen too. */
const watchingDemand = /* @__PURE__ */ behavior<(n: number) => unknown>({
  onNext: passOn,
  // While the action runs, a request is on its way that a backlog behind this stage would not know of.
  excess: (stage, excess) => stage.index === 0 && admitExcess(stage, excess),
  request(stage, n): void {
    const action = stage.arg;
    stage.index++;
    if (!stage.done) runCleanup(() => action(n));
    stage.index--;
    if (!stage.done) stage.upstream.request(n);
  },
});

/**
 * Calls `action` when the subscriber cancels, before the source hears of it, and not once the source has ended. What it
 * throws is reported as undeliverable, and the cancel goes ahead.
 *
 * ```text
 * source                   -a--b--c-|
 * doOnCancel(f), take(2)   -a--(b|)
 * calls of f               ----x
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead.
 *
 * @example
 * ```ts
 * import { doOnCancel, never, pipe } from 'rxflume';
 *
 * pipe(never(), doOnCancel(() => console.log('cancelled'))).subscribe().dispose(); // cancelled
 * ```
 */
export function doOnCancel<T>(action: () => unknown): MappingOperator<T> {
  checkFunction('doOnCancel', 'action', action);
  return stageOperator('doOnCancel', watchingCancel, action);
}

const watchingCancel = /* @__PURE__ */ behavior<() => unknown>({
  conditional: true,
  onNext: passOn,
  cancel(stage): void {
    runCleanup(stage.arg);
    stage.upstream.cancel();
  },
});
