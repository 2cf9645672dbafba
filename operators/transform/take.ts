import { checkCount } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import { fusedLoop } from '../../src/stages/fused-loop.js';
import type { FilteringOperator } from '../../src/flowable/cardinality.js';
import type { Rule } from '../../src/stages/rule.js';
import { behavior, finish } from '../../src/stages/stage.js';
import { Step } from '../../src/stages/step.js';

/**
 * Emits the first `count` items, then cancels the source and completes.
 *
 * ```text
 * source    -a--b--c--d-|
 * take(2)   -a--(b|)
 * ```
 *
 * **Backpressure:** passes demand on, up to `count` in all. No read-ahead.
 *
 * @example
 * ```ts
 * import { pipe, range, take } from 'rxflume';
 *
 * pipe(range(0, Infinity), take(2)).subscribe(console.log);
 * // 0
 * // 1
 * ```
 */
export function take<T>(count: number): FilteringOperator<T> {
  return stageOperator('take', taking, checkCount('take', 'count', count));
}

/** The state is how many more items may be requested. */
const taking = /* @__PURE__ */ behavior<number, number>({
  transparent: true,
  step: Step.COUNT,
  fusedLoop,
  start(stage): void {
    stage.state = stage.arg;
    stage.downstream.onSubscribe(stage);
    if (stage.arg === 0) finish(stage);
  },
  request(stage, n): void {
    const allowed = Math.min(n, stage.state);
    if (stage.state !== Infinity) stage.state -= allowed;
    if (allowed > 0) stage.upstream.request(allowed);
  },
  onNext(value): void {
    if (this.done) return;
    this.downstream.onNext(value);
    if (++this.index === this.arg) finish(this);
  },
});

export const takeRule: Rule = {
  name: 'take',
  behavior: taking,
  standalone: true,
  guard: (step) => `${step.arg} > 0`,
  item: (step) => `${step.next()}
    ${step.receipt('undefined')}
    if (++${step.index} === ${step.arg}) ${step.finish()}`,
};
