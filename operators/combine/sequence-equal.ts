import { stageOperator } from '../../src/flowable/assembly.js';
import type { Single } from '../../src/flowable/cardinality.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { COMPLETE } from '../../src/protocol/sentinels.js';
import { reducer } from '../reduce/reducer.js';
import { inputOf, type Input, type ValueOf } from '../sources/input.js';
import { concatSources } from './concat.js';
import { inputsOf } from './inputs.js';
import { zipSources } from './zip.js';
import { checkPredicate } from '../transform/predicate.js';

/**
 * Tells whether two inputs have equal items in the same order, and as many. At the first difference it cancels both.
 *
 * ```text
 * a                     -1--2--3-|
 * b                     --1--5---3-|
 * sequenceEqual(a, b)   -----(F|)
 * ```
 *
 * **Backpressure:** compares without waiting for demand, reads up to 128 items ahead from the faster input, and holds
 * the answer until it is requested.
 *
 * @param equals By default `===`, except that `NaN` equals itself.
 *
 * @example
 * ```ts
 * import { range, sequenceEqual } from 'rxflume';
 *
 * sequenceEqual(range(1, 3), [1, 2, 3]).subscribe(console.log); // true
 * ```
 */
export function sequenceEqual<A extends Input, B extends Input>(
  first: A,
  second: B,
  equals: (a: ValueOf<A>, b: ValueOf<B>) => boolean = sameValueZero,
): Single<boolean> {
  const sources = inputsOf('sequenceEqual', [first, second]).map(markEnd);
  checkPredicate('sequenceEqual', 'equals', equals);
  const matches = zipSources('sequenceEqual', sources, (a, b) =>
    a === END || b === END ? a === b : equals(a as ValueOf<A>, b as ValueOf<B>),
  );
  return stageOperator('sequenceEqual', allMatch, undefined)(matches);
}

/** Follows the last item, so that a difference in length is a difference between items. */
const END = COMPLETE;

function markEnd(source: Flowable<unknown>): Flowable<unknown> {
  return concatSources('sequenceEqual', [source, inputOf('sequenceEqual', [END])], false);
}

function sameValueZero(a: unknown, b: unknown): boolean {
  return a === b || Object.is(a, b);
}

const allMatch = /* @__PURE__ */ reducer<undefined, boolean>({
  seed: () => true,
  onNext(match): void {
    if (!this.done && !match) this.state.result.resolve(false);
  },
});
