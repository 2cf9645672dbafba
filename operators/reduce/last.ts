import { stageOperator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import type { Rule } from '../../src/stages/rule.js';
import { checkNoDefault } from './no-default.js';
import { counts, orElse, orFail, picked, pickingRule, type Choice, type Predicate } from './pick.js';
import { reducer } from './reducer.js';

/**
 * Emits the last item, or the last that passes `predicate`. It fails with a `NoSuchElementError` when there is none. A
 * type guard narrows the item type.
 *
 * ```text
 * source             -1--2--3-|
 * last(x => x < 3)   ---------(2|)
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { last, pipe, range } from 'rxflume';
 *
 * pipe(range(1, 20), last((x) => x % 7 === 0)).subscribe(console.log); // 14
 * ```
 */
export function last<T, S extends T>(predicate: (value: T, index: number) => value is S): Operator<T, S, 'one'>;
export function last<T>(predicate?: (value: T, index: number) => unknown): Operator<T, T, 'one'>;
export function last(predicate?: Predicate, ...rest: unknown[]): Operator<unknown, unknown, 'one'> {
  checkNoDefault('last', rest);
  return stageOperator('last', keepingLast, orFail('last', predicate));
}

/**
 * Emits the last item, or `defaultValue` if the source is empty.
 *
 * ```text
 * source             ---|
 * lastOrDefault(d)   ---(d|)
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { empty, lastOrDefault, pipe } from 'rxflume';
 *
 * pipe(empty(), lastOrDefault('none')).subscribe(console.log); // none
 * ```
 */
export function lastOrDefault<T, D = T>(defaultValue: D): Operator<T, T | D, 'one'> {
  return stageOperator('lastOrDefault', keepingLast, orElse('lastOrDefault', defaultValue));
}

/**
 * Emits the last item, or just completes if the source is empty.
 *
 * ```text
 * source          -a--b-|
 * lastElement()   ------(b|)
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { just, lastElement, pipe } from 'rxflume';
 *
 * pipe(just('a', 'b'), lastElement()).subscribe(console.log); // b
 * ```
 */
export function lastElement<T>(): Operator<T, T, 'one' | 'none'> {
  return stageOperator('lastElement', keepingLast, orElse('lastElement', EMPTY));
}

const keepingLast = /* @__PURE__ */ reducer<Choice, unknown>({
  seed: () => EMPTY,
  held: (item) => [item],
  onNext(value): void {
    if (counts(this, value)) this.state.value = value;
  },
  finish: picked,
});

export const lastRule: Rule = /* @__PURE__ */ pickingRule('last', keepingLast, (_, held) => `${held} = value;`);
