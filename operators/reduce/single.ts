import { stageOperator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { TooManyElementsError } from '../../src/errors/errors.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import { counts, orElse, orFail, picked, type Choice, type Predicate } from './pick.js';
import { reducer } from './reducer.js';

/**
 * Emits the only item, or the only one that passes `predicate`, when the source completes. It fails with a
 * `NoSuchElementError` when there is none, and with a `TooManyElementsError` as soon as there is a second. A type guard
 * narrows the item type.
 *
 * ```text
 * source                 -1--2--3-|
 * single(x => x === 2)   ---------(2|)
 * single()               ----#
 * ```
 *
 * **Backpressure:** asks the source for two items (with a predicate, for everything), and holds the result until it is
 * requested.
 *
 * @example
 * ```ts
 * import { pipe, range, single } from 'rxflume';
 *
 * pipe(range(1, 10), single((x) => x % 7 === 0)).subscribe(console.log); // 7
 * ```
 */
export function single<T, S extends T>(predicate: (value: T, index: number) => value is S): Operator<T, S, 'one'>;
export function single<T>(predicate?: (value: T, index: number) => unknown): Operator<T, T, 'one'>;
export function single(predicate?: Predicate): Operator<unknown, unknown, 'one'> {
  return stageOperator('single', expectingOne, orFail('single', predicate));
}

/**
 * Emits the only item, or `defaultValue` if the source is empty. A second item fails it with a `TooManyElementsError`.
 *
 * ```text
 * source               ---|
 * singleOrDefault(d)   ---(d|)
 * ```
 *
 * **Backpressure:** asks the source for two items, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { empty, pipe, singleOrDefault } from 'rxflume';
 *
 * pipe(empty(), singleOrDefault('none')).subscribe(console.log); // none
 * ```
 */
export function singleOrDefault<T, D = T>(defaultValue: D): Operator<T, T | D, 'one'> {
  return stageOperator('singleOrDefault', expectingOne, orElse('singleOrDefault', defaultValue));
}

/**
 * Emits the only item, or just completes if the source is empty. A second item fails it with a `TooManyElementsError`.
 *
 * ```text
 * source            -a--|
 * singleElement()   ----(a|)
 * ```
 *
 * **Backpressure:** asks the source for two items, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { just, pipe, singleElement } from 'rxflume';
 *
 * pipe(just('a'), singleElement()).subscribe(console.log); // a
 * ```
 */
export function singleElement<T>(): Operator<T, T, 'one' | 'none'> {
  return stageOperator('singleElement', expectingOne, orElse('singleElement', EMPTY));
}

const expectingOne = /* @__PURE__ */ reducer<Choice, unknown>({
  seed: () => EMPTY,
  held: (item) => [item],
  demand: ({ predicate }) => (predicate ? Infinity : 2),
  onNext(value): void {
    if (!counts(this, value)) return;
    const { state, arg } = this;
    if (state.value === EMPTY) state.value = value;
    else {
      const cause = arg.predicate ? 'more than one item passed the predicate' : 'the source has more than one item';
      this.reject(value, new TooManyElementsError(`${arg.name}: ${cause}`));
    }
  },
  finish: picked,
});
