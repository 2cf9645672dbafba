import { checkFunction } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import { endingWithValue } from '../../src/drains/last-value.js';
import { completeEmpty } from '../../src/stages/scalar.js';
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

const returning = /* @__PURE__ */ endingWithValue<(error: unknown) => unknown>({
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
