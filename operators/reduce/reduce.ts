import { checkFunction } from '../../src/core/arguments.js';
import { stageOperator } from '../../src/core/assembly.js';
import type { Operator } from '../../src/core/cardinality.js';
import { EMPTY } from '../../src/core/sentinels.js';
import { reducer } from './reducer.js';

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
  return stageOperator('reduce', folding, {
    accumulator,
    seed: seed.length > 0 ? seed[0] : EMPTY,
    makeSeed: undefined,
  });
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
  return stageOperator('reduceWith', folding, { accumulator: accumulator as Accumulator, seed: undefined, makeSeed });
}

type Accumulator = (result: unknown, value: unknown) => unknown;

interface Fold {
  readonly accumulator: Accumulator;
  readonly seed: unknown;
  readonly makeSeed: (() => unknown) | undefined;
}

const folding = /* @__PURE__ */ reducer<Fold, unknown>({
  seed: ({ seed, makeSeed }) => (makeSeed ? makeSeed() : seed),
  onNext(value): void {
    if (this.done) return;
    const { accumulator } = this.arg;
    const state = this.state;
    try {
      state.value = state.value === EMPTY ? value : accumulator(state.value, value);
    } catch (error) {
      this.fail(error);
    }
  },
});
