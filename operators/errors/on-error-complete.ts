import { stageOperator } from '../../src/flowable/assembly.js';
import type { FilteringOperator } from '../../src/flowable/cardinality.js';
import { behavior, type Receipt } from '../../src/stages/stage.js';
import { checkOptionalPredicate } from '../transform/predicate.js';

/**
 * Completes in place of an error, or of an error that passes `predicate`. What `predicate` throws takes the error's
 * place.
 *
 * ```text
 * source              -a-#
 * onErrorComplete()   -a-|
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead.
 *
 * @example
 * ```ts
 * import { onErrorComplete, pipe, throwError } from 'rxflume';
 *
 * const optional = pipe(throwError(() => 404), onErrorComplete((status) => status === 404));
 * optional.subscribe({ complete: () => console.log('nothing there') }); // nothing there
 * ```
 */
export function onErrorComplete<T>(predicate?: (error: unknown) => unknown): FilteringOperator<T> {
  checkOptionalPredicate('onErrorComplete', 'predicate', predicate);
  return stageOperator('onErrorComplete', completing, predicate);
}

const completing = /* @__PURE__ */ behavior<((error: unknown) => unknown) | undefined>({
  conditional: true,
  onNext(value): Receipt {
    if (!this.done) return this.downstream.onNext(value);
  },
  error({ arg: predicate, downstream }, error): void {
    try {
      if (!predicate || predicate(error)) return downstream.onComplete();
    } catch (thrown) {
      error = thrown;
    }
    downstream.onError(error);
  },
});
