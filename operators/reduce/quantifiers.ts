import { stageOperator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import type { Rule } from '../../src/stages/rule.js';
import { reducer } from './reducer.js';
import { checkPredicate } from '../transform/predicate.js';

/**
 * Emits whether every item passes `predicate`, which is true of an empty source. The first that does not cancels the
 * source.
 *
 * ```text
 * source            -1--2--3--4-|
 * all(x => x < 3)   -------(false|)
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { all, pipe, range } from 'rxflume';
 *
 * pipe(range(1, Infinity), all((x) => x < 3)).subscribe(console.log); // false
 * ```
 */
export function all<T>(predicate: (value: T, index: number) => unknown): Operator<T, boolean, 'one'> {
  checkPredicate('all', 'predicate', predicate);
  return stageOperator('all', searching, { predicate: predicate as Predicate, decisive: false });
}

/**
 * Emits whether some item passes `predicate`. The first that does cancels the source.
 *
 * ```text
 * source            -1--2--3--4-|
 * any(x => x > 2)   -------(true|)
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { any, pipe, range } from 'rxflume';
 *
 * pipe(range(1, Infinity), any((x) => x > 2)).subscribe(console.log); // true
 * ```
 */
export function any<T>(predicate: (value: T, index: number) => unknown): Operator<T, boolean, 'one'> {
  checkPredicate('any', 'predicate', predicate);
  return stageOperator('any', searching, { predicate: predicate as Predicate, decisive: true });
}

/**
 * Emits whether some item is `value`, compared as in `Array.prototype.includes`. The first match cancels the source.
 *
 * ```text
 * source        -a--b--c-|
 * contains(b)   ----(true|)
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { contains, just, pipe } from 'rxflume';
 *
 * pipe(just(1, NaN), contains(NaN)).subscribe(console.log); // true
 * ```
 */
export function contains<T>(value: NoInfer<T>): Operator<T, boolean, 'one'> {
  const predicate: Predicate = value === value ? (item) => item === value : (item) => item !== item;
  return stageOperator('contains', searching, { predicate, decisive: true });
}

type Predicate = (value: unknown, index: number) => unknown;

/** The first test that comes out as `decisive` is the answer; without one, the answer is the opposite. */
const searching = /* @__PURE__ */ reducer<{ predicate: Predicate; decisive: boolean }, boolean>({
  seed: ({ decisive }) => !decisive,
  onNext(value): void {
    if (this.done) return;
    const { predicate, decisive } = this.arg;
    try {
      if (Boolean(predicate(value, this.index++)) !== decisive) return;
    } catch (error) {
      return this.reject(value, error);
    }
    this.state.result.resolve(decisive);
  },
});

/**
 * Emits whether the source completes without an item. The first item cancels the source.
 *
 * ```text
 * source      -a--b-|
 * isEmpty()   -(false|)
 * ```
 *
 * **Backpressure:** asks the source for one item, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { empty, isEmpty, pipe } from 'rxflume';
 *
 * pipe(empty(), isEmpty()).subscribe(console.log); // true
 * ```
 */
export function isEmpty<T>(): Operator<T, boolean, 'one'> {
  return stageOperator('isEmpty', probing, undefined);
}

const probing = /* @__PURE__ */ reducer<undefined, boolean>({
  seed: () => true,
  demand: () => 1,
  onNext(): void {
    if (!this.done) this.state.result.resolve(false);
  },
});

export const quantifierRule: Rule = {
  name: 'all or any',
  behavior: searching,
  last: true,
  standalone: true,
  item(step) {
    const [passed, decisive] = [step.local('passed'), step.option('decisive')];
    return `let ${passed};
      ${step.call(`${passed} = Boolean(${step.option('predicate')}(value, ${step.index}++));`)}
      if (${passed} === ${decisive}) ${step.resolve(decisive)}`;
  },
  result: (step) => `value = !${step.option('decisive')};`,
};
