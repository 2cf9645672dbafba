import { stageOperator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { behavior } from '../../src/stages/stage.js';

/**
 * Drops every item and passes on only the end, which makes any stream a Completable.
 *
 * ```text
 * source             -a--b-|
 * ignoreElements()   ------|
 * ```
 *
 * **Backpressure:** asks the source for everything, and needs no demand itself.
 *
 * @example
 * ```ts
 * import { ignoreElements, pipe, range } from 'rxflume';
 *
 * pipe(range(1, 3), ignoreElements()).subscribe({ complete: () => console.log('done') }); // done
 * ```
 */
export function ignoreElements<T>(): Operator<T, never, 'none'> {
  return stageOperator('ignoreElements', ignoring, undefined);
}

export const ignoring = /* @__PURE__ */ behavior({
  start(stage): void {
    stage.downstream.onSubscribe(stage);
    if (!stage.done) stage.upstream.request(Infinity);
  },
  request(): void {},
  onNext(): void {},
});
