import { stageOperator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import type { Rule } from '../../src/stages/rule.js';
import { checkNoDefault } from './no-default.js';
import { counts, orElse, orFail, picked, pickingRule, type Choice, type Predicate } from './pick.js';
import { reducer } from './reducer.js';

/**
 * Emits the first item, or the first that passes `predicate`, and cancels the source. It fails with a
 * `NoSuchElementError` when there is none. A type guard narrows the item type.
 *
 * ```text
 * source              -1--2--3-|
 * first(x => x > 1)   ----(2|)
 * ```
 *
 * **Backpressure:** asks the source for one item (with a predicate, for everything), and holds the result until it is
 * requested.
 *
 * @example
 * ```ts
 * import { first, pipe, range } from 'rxflume';
 *
 * pipe(range(1, Infinity), first((x) => x % 7 === 0)).subscribe(console.log); // 7
 * ```
 */
export function first<T, S extends T>(predicate: (value: T, index: number) => value is S): Operator<T, S, 'one'>;
export function first<T>(predicate?: (value: T, index: number) => unknown): Operator<T, T, 'one'>;
export function first(predicate?: Predicate, ...rest: unknown[]): Operator<unknown, unknown, 'one'> {
  checkNoDefault('first', rest);
  return stageOperator('first', takingFirst, orFail('first', predicate));
}

/**
 * Emits the first item and cancels the source, or emits `defaultValue` if the source is empty.
 *
 * ```text
 * source              ---|
 * firstOrDefault(d)   ---(d|)
 * ```
 *
 * **Backpressure:** asks the source for one item, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { empty, firstOrDefault, pipe } from 'rxflume';
 *
 * pipe(empty(), firstOrDefault('none')).subscribe(console.log); // none
 * ```
 */
export function firstOrDefault<T, D = T>(defaultValue: D): Operator<T, T | D, 'one'> {
  return stageOperator('firstOrDefault', takingFirst, orElse('firstOrDefault', defaultValue));
}

/**
 * Emits the first item and cancels the source, or just completes if the source is empty.
 *
 * ```text
 * source           -a--b-|
 * firstElement()   -(a|)
 * ```
 *
 * **Backpressure:** asks the source for one item, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { firstElement, just, pipe } from 'rxflume';
 *
 * pipe(just('a', 'b'), firstElement()).subscribe(console.log); // a
 * ```
 */
export function firstElement<T>(): Operator<T, T, 'one' | 'none'> {
  return stageOperator('firstElement', takingFirst, orElse('firstElement', EMPTY));
}

const takingFirst = /* @__PURE__ */ reducer<Choice, unknown>({
  seed: () => EMPTY,
  demand: ({ predicate }) => (predicate ? Infinity : 1),
  onNext(value): void {
    if (counts(this, value)) this.state.result.resolve(value);
  },
  finish: picked,
});

export const firstRule: Rule = /* @__PURE__ */ pickingRule('first', takingFirst, (step) => step.resolve('value'));
