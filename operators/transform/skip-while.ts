import { stageOperator } from '../../src/flowable/assembly.js';
import type { FilteringOperator } from '../../src/flowable/cardinality.js';
import { branch, type Rule } from '../../src/stages/rule.js';
import { behavior, type Receipt } from '../../src/stages/stage.js';
import { checkPredicate } from './predicate.js';

/**
 * Drops items while they pass `predicate`. From the first that does not, it emits them all and tests no more.
 *
 * ```text
 * source                  -1--2--3--1-|
 * skipWhile(x => x < 3)   -------3--1-|
 * ```
 *
 * **Backpressure:** passes demand on, and asks for one more for each item dropped. No read-ahead.
 *
 * @example
 * ```ts
 * import { just, pipe, skipWhile } from 'rxflume';
 *
 * pipe(just(1, 5, 2), skipWhile((x) => x < 3)).subscribe(console.log);
 * // 5
 * // 2
 * ```
 */
export function skipWhile<T>(predicate: (value: T, index: number) => unknown): FilteringOperator<T> {
  checkPredicate('skipWhile', 'predicate', predicate);
  return stageOperator('skipWhile', skipping, predicate as Predicate);
}

type Predicate = (value: unknown, index: number) => unknown;

/** The state is true once an item has failed the test. */
const skipping = /* @__PURE__ */ behavior<Predicate, true | undefined>({
  conditional: true,
  onNext(value): Receipt {
    if (this.done) return;
    if (this.state !== true) {
      const predicate = this.arg;
      try {
        if (predicate(value, this.index++)) return this.drop();
      } catch (error) {
        return this.reject(value, error);
      }
      this.state = true;
    }
    return this.downstream.onNext(value);
  },
});

export const skipWhileRule: Rule = {
  name: 'skipWhile',
  behavior: skipping,
  standalone: true,
  item(step) {
    const open = step.variable('state');
    return `if (${open} !== true) {
        ${step.call(`if (!${step.arg}(value, ${step.index}++)) ${open} = true;`)}
      }
      ${branch(`${open} === true`, step.next(), step.drop())}`;
  },
};
