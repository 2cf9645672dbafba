import { stageOperator } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import { behavior } from '../../src/stages/stage.js';

/**
 * Passes everything on and hides what the source is: a subject's methods are out of reach, and nothing fuses across it.
 *
 * ```text
 * source   -a--b-|
 * hide()   -a--b-|
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead.
 *
 * @example
 * ```ts
 * import { hide, pipe, PublishSubject } from 'rxflume';
 *
 * console.log('onNext' in pipe(new PublishSubject<number>(), hide())); // false
 * ```
 */
export function hide<T>(): MappingOperator<T> {
  return stageOperator('hide', hiding, undefined);
}

const hiding = /* @__PURE__ */ behavior({
  transparent: true,
  onNext(value): void {
    if (!this.done) this.downstream.onNext(value);
  },
});
