import { checkFunction } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import { LastValue } from '../../src/stages/last-value.js';
import { completeEmpty } from '../../src/stages/scalar.js';
import { behavior } from '../../src/stages/stage.js';
import type { RecoveringOperator } from './types.js';

/**
 * When the source fails, emits what `fallback` returns and completes. As in a `catch` block, what `fallback` throws
 * takes the error's place.
 *
 * ```text
 * source                    -a-#
 * onErrorReturn(() => x)    -a-(x|)
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead, and holds the last item until it is requested.
 *
 * @example
 * ```ts
 * import { just, map, onErrorReturn, pipe } from 'rxflume';
 *
 * pipe(just('{'), map((text) => JSON.parse(text) as object), onErrorReturn(() => ({}))).subscribe(console.log); // {}
 * ```
 */
export function onErrorReturn<R>(fallback: (error: unknown) => R): RecoveringOperator<R, 'one'> {
  checkFunction('onErrorReturn', 'fallback', fallback);
  return stageOperator('onErrorReturn', returning, fallback);
}

const returning = /* @__PURE__ */ behavior<(error: unknown) => unknown, LastValue<unknown>>({
  start(stage): void {
    stage.downstream.onSubscribe((stage.state = new LastValue(stage.downstream, stage)));
  },
  onNext(value): void {
    if (!this.done) this.state.emit(value);
  },
  error({ arg: fallback, state: last }, error): void {
    let value: unknown;
    try {
      value = fallback(error);
    } catch (thrown) {
      return last.fail(thrown);
    }
    last.resolve(value);
  },
  complete: (stage) => completeEmpty(stage.state),
});
