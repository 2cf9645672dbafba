import { checkCount } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import { fusedLoop } from '../../src/stages/fused-loop.js';
import type { FilteringOperator } from '../../src/flowable/cardinality.js';
import { branch, type Rule } from '../../src/stages/rule.js';
import { behavior, type Receipt } from '../../src/stages/stage.js';
import { Step } from '../../src/stages/step.js';

/**
 * Drops the first `count` items and emits the rest.
 *
 * ```text
 * source    -a--b--c--d-|
 * skip(2)   -------c--d-|
 * ```
 *
 * **Backpressure:** passes demand on, and asks for one more for each item dropped. No read-ahead.
 *
 * @example
 * ```ts
 * import { just, pipe, skip } from 'rxflume';
 *
 * pipe(just('header', 'row'), skip(1)).subscribe(console.log); // row
 * ```
 */
export function skip<T>(count: number): FilteringOperator<T> {
  return stageOperator('skip', skipping, checkCount('skip', 'count', count));
}

const skipping = /* @__PURE__ */ behavior<number>({
  conditional: true,
  fusedLoop,
  onNext(value): Receipt {
    if (this.done) return;
    if (this.index >= this.arg) return this.downstream.onNext(value);
    if (++this.index === this.arg) this.step = Step.PASS;
    return this.drop();
  },
});

export const skipRule: Rule = {
  name: 'skip',
  behavior: skipping,
  standalone: true,
  item: (step) => branch(`${step.index} >= ${step.arg}`, step.next(), `${step.index}++;\n${step.drop()}`),
};
