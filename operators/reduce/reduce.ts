import { checkFunction } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import { fusedLoop } from '../../src/stages/fused-loop.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import type { Rule } from '../../src/stages/rule.js';
import { Step } from '../../src/stages/step.js';
import { reducer, type ReducerStage } from './reducer.js';

/**
 * Folds the items into one result. Without a seed the first item starts it, and an empty source gives no item.
 * Subscribers share the seed, so use {@link reduceWith} for one that is mutated.
 *
 * ```text
 * source                    -1--2--3-|
 * reduce((a, x) => a + x)   ---------(6|)
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { pipe, range, reduce } from 'rxflume';
 *
 * pipe(range(1, 4), reduce((product, x) => product * x, 1)).subscribe(console.log); // 24
 * ```
 */
export function reduce<T>(accumulator: (result: T, value: T) => T): Operator<T, T, 'one' | 'none'>;
export function reduce<T, R>(accumulator: (result: R, value: T) => R, seed: R): Operator<T, R, 'one'>;
export function reduce(accumulator: Accumulator, ...seed: unknown[]): Operator<unknown, unknown> {
  checkFunction('reduce', 'accumulator', accumulator);
  return stageOperator('reduce', folding, accumulator, seed.length > 0 ? seed[0] : EMPTY);
}

/**
 * Like {@link reduce}, with a new seed for each subscriber.
 *
 * ```text
 * source                                 -1--2--3-|
 * reduceWith(() => 0, (a, x) => a + x)   ---------(6|)
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { just, pipe, reduceWith } from 'rxflume';
 *
 * pipe(just(1, 2, 1), reduceWith(() => new Set<number>(), (seen, x) => seen.add(x))).subscribe(console.log); // Set(2) { 1, 2 }
 * ```
 */
export function reduceWith<T, R>(makeSeed: () => R, accumulator: (result: R, value: T) => R): Operator<T, R, 'one'> {
  checkFunction('reduceWith', 'makeSeed', makeSeed);
  checkFunction('reduceWith', 'accumulator', accumulator);
  return stageOperator('reduceWith', foldingAnew, accumulator as Accumulator, makeSeed);
}

type Accumulator = (result: unknown, value: unknown) => unknown;

const folding = /* @__PURE__ */ reducer<Accumulator, unknown>({ seed: (_, seed) => seed, onNext: fold, fusedLoop });

const foldingAnew = /* @__PURE__ */ reducer<Accumulator, unknown>({
  seed: (_, makeSeed) => (makeSeed as () => unknown)(),
  onNext: fold,
  fusedLoop,
});

function fold(this: ReducerStage<Accumulator, unknown>, value: unknown): void {
  if (this.done) return;
  const { arg: accumulator, state } = this;
  const seeded = this.step === Step.FOLD || state.value !== EMPTY;
  this.step = Step.FOLD;
  try {
    state.value = seeded ? accumulator(state.value, value) : value;
  } catch (error) {
    this.reject(value, error);
  }
}

export const reduceRule: Rule = {
  name: 'reduce',
  behavior: folding,
  last: true,
  standalone: true,
  accumulated: ({ state }: ReducerStage<never, unknown>) => state.value,
  item(step) {
    const result = step.variable('state.value', step.seed);
    return step.call(`${result} = ${step.accumulate(result)};`);
  },
  result: (step) => `value = ${step.variable('state.value')};`,
};

export const reduceWithRule: Rule = {
  name: 'reduceWith',
  behavior: foldingAnew,
  last: true,
  standalone: true,
  accumulated: ({ state }: ReducerStage<never, unknown>) => state.value,
  start: (step) => step.call(`${step.variable('state.value')} = (0, ${step.seed})();`),
  item: (step) => step.call(`${step.variable('state.value')} = ${step.arg}(${step.variable('state.value')}, value);`),
  result: (step) => `value = ${step.variable('state.value')};`,
};
