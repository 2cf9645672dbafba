import { checkFunction } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import { fusedLoop } from '../../src/stages/fused-loop.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import type { Rule } from '../../src/stages/rule.js';
import { behavior, type Receipt } from '../../src/stages/stage.js';
import { Step } from '../../src/stages/step.js';

/**
 * Emits the running result of `accumulator`. The seed is not emitted; without one, the first item starts the result.
 * Subscribers share the seed, so use `scanWith` for one that is mutated.
 *
 * ```text
 * source                  -1--2--3-|
 * scan((a, x) => a + x)   -1--3--6-|
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead.
 *
 * @example
 * ```ts
 * import { just, pipe, scan } from 'rxflume';
 *
 * pipe(just(1, 2), scan((total, x) => total + x, 10)).subscribe(console.log);
 * // 11
 * // 13
 * ```
 */
export function scan<T>(accumulator: (result: T, value: T) => T): MappingOperator<T>;
export function scan<T, R>(accumulator: (result: R, value: T) => R, seed: R): MappingOperator<T, R>;
export function scan(accumulator: Accumulator, ...seed: unknown[]): MappingOperator<unknown> {
  checkFunction('scan', 'accumulator', accumulator);
  return stageOperator('scan', scanning, accumulator, seed.length > 0 ? seed[0] : EMPTY);
}

type Accumulator = (result: unknown, value: unknown) => unknown;

const scanning = /* @__PURE__ */ behavior<Accumulator, unknown>({
  conditional: true,
  fusedLoop,
  onNext(value): Receipt {
    if (this.done) return;
    const accumulator = this.arg;
    this.step = Step.SCAN;
    try {
      value = this.state = this.state === EMPTY ? value : accumulator(this.state, value);
    } catch (error) {
      return this.reject(value, error);
    }
    return this.downstream.onNext(value);
  },
});

export const scanRule: Rule = {
  name: 'scan',
  behavior: scanning,
  standalone: true,
  accumulated: (stage) => stage.state,
  item(step) {
    const state = step.variable('state', step.seed);
    return `${step.call(`value = ${state} = ${step.accumulate(state)};`)}
      ${step.next()}`;
  },
};
