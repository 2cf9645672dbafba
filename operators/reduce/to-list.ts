import { stageOperator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import type { Rule } from '../../src/stages/rule.js';
import { DeferredScalarSubscription } from '../../src/stages/scalar.js';
import { behavior } from '../../src/stages/stage.js';
import { discardAtEnd } from '../effects/held-items.js';

/**
 * Emits all the items as one array.
 *
 * ```text
 * source     -a--b-|
 * toList()   ------([a,b]|)
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { pipe, range, toList } from 'rxflume';
 *
 * pipe(range(1, 3), toList()).subscribe(console.log); // [ 1, 2, 3 ]
 * ```
 */
export function toList<T>(): Operator<T, T[], 'one'> {
  return stageOperator('toList', listing, undefined);
}

/** Nothing here can throw, so it does without `reducer`, and the smallest bundles without its code. */
const listing = /* @__PURE__ */ behavior<undefined, { items: unknown[]; result: DeferredScalarSubscription<unknown> }>({
  start(stage): void {
    discardAtEnd(stage, () => stage.state.items);
    stage.state = { items: [], result: new DeferredScalarSubscription(stage.downstream, stage) };
    stage.downstream.onSubscribe(stage.state.result);
    if (!stage.done) stage.request(Infinity);
  },
  onNext(value): void {
    if (!this.done) this.state.items.push(value);
  },
  complete({ state }): void {
    const items = state.items;
    state.items = [];
    state.result.resolve(items);
  },
});

export const toListRule: Rule = {
  name: 'toList',
  behavior: listing,
  last: true,
  standalone: true,
  item: (step) => `${step.field('state.items', '[]')}.push(value);`,
  result: (step) => `value = ${step.field('state.items')};`,
};
