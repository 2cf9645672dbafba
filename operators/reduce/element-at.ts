import { invalidArgument } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { NoSuchElementError } from '../../src/errors/errors.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import { checkNoDefault } from './no-default.js';
import { reducer } from './reducer.js';

/**
 * Emits the item at `index`, counted from 0, and cancels the source. It fails with a `NoSuchElementError` if the source
 * is shorter.
 *
 * ```text
 * source         -a--b--c-|
 * elementAt(1)   ----(b|)
 * ```
 *
 * **Backpressure:** asks the source for `index + 1` items, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { elementAt, just, pipe } from 'rxflume';
 *
 * pipe(just('a', 'b', 'c'), elementAt(1)).subscribe(console.log); // b
 * ```
 */
export function elementAt<T>(index: number): Operator<T, T, 'one'>;
export function elementAt<T>(index: number, ...rest: unknown[]): Operator<T, T, 'one'> {
  checkNoDefault('elementAt', rest);
  return stageOperator('elementAt', seeking, { index: checkIndex('elementAt', index), fallback: EMPTY });
}

/**
 * Like {@link elementAt}, but emits `defaultValue` if the source is shorter.
 *
 * ```text
 * source                     -a--b-|
 * elementAtOrDefault(2, d)   ------(d|)
 * ```
 *
 * **Backpressure:** asks the source for `index + 1` items, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { elementAtOrDefault, just, pipe } from 'rxflume';
 *
 * pipe(just('a'), elementAtOrDefault(5, 'none')).subscribe(console.log); // none
 * ```
 */
export function elementAtOrDefault<T, D = T>(index: number, defaultValue: D): Operator<T, T | D, 'one'> {
  checkIndex('elementAtOrDefault', index);
  return stageOperator('elementAtOrDefault', seeking, { index, fallback: defaultValue });
}

function checkIndex(name: string, index: number): number {
  if (Number.isSafeInteger(index) && index >= 0) return index;
  throw invalidArgument(name, 'index', 'a non-negative integer', index, RangeError);
}

const seeking = /* @__PURE__ */ reducer<{ index: number; fallback: unknown }, undefined>({
  seed: () => undefined,
  demand: ({ index }) => index + 1,
  onNext(value): void {
    if (!this.done && this.index++ === this.arg.index) this.state.result.resolve(value);
  },
  finish({ arg, index: length }): unknown {
    if (arg.fallback !== EMPTY) return arg.fallback;
    throw new NoSuchElementError(`elementAt: no item at index ${arg.index}; the source had ${length}`);
  },
});
