import { stageOperator } from '../../src/flowable/assembly.js';
import type { FilteringOperator } from '../../src/flowable/cardinality.js';
import { branch, type Rule } from '../../src/stages/rule.js';
import { behavior, type Receipt } from '../../src/stages/stage.js';

/**
 * Emits each item after the first, in a pair with the one before it.
 *
 * ```text
 * source       -a--b------c------|
 * pairwise()   ----[a,b]--[b,c]--|
 * ```
 *
 * **Backpressure:** passes demand on, and asks for one more for the first item.
 *
 * @example
 * ```ts
 * import { just, pairwise, pipe } from 'rxflume';
 *
 * pipe(just(1, 2, 3), pairwise()).subscribe(console.log);
 * // [ 1, 2 ]
 * // [ 2, 3 ]
 * ```
 */
export function pairwise<T>(): FilteringOperator<T, [T, T]> {
  return stageOperator('pairwise', pairing, undefined);
}

/** The state is the previous item, once `index` is 1. */
const pairing = /* @__PURE__ */ behavior<undefined, unknown>({
  conditional: true,
  onNext(value): Receipt {
    if (this.done) return;
    const previous = this.state;
    this.state = value;
    if (this.index !== 0) return this.downstream.onNext([previous, value]);
    this.index = 1;
    return this.drop();
  },
});

export const pairwiseRule: Rule = {
  name: 'pairwise',
  behavior: pairing,
  standalone: true,
  item(step) {
    const [state, previous] = [step.field('state'), step.local('previous')];
    const pair = `value = [${previous}, value];\n${step.next()}`;
    return `const ${previous} = ${state};
      ${state} = value;
      ${branch(`${step.index} !== 0`, pair, `${step.index} = 1;\n${step.drop()}`)}`;
  },
};
