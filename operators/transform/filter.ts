import { stageOperator } from '../../src/flowable/assembly.js';
import { fusedLoop, fusedOnNext } from '../../src/stages/fused-loop.js';
import type { Cardinality, FilteringOperator } from '../../src/flowable/cardinality.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { testItem, type Rule } from '../../src/stages/rule.js';
import { behavior } from '../../src/stages/stage.js';
import { Step } from '../../src/stages/step.js';
import { checkPredicate } from './predicate.js';

type Falsy = undefined | null | false | 0 | 0n | '';

/**
 * Emits the items that pass `predicate`. A type guard, or `Boolean`, narrows the item type.
 *
 * ```text
 * source               -1--2--3-|
 * filter(x => x % 2)   -1-----3-|
 * ```
 *
 * **Backpressure:** passes demand on, and asks for one more for each item dropped. No read-ahead.
 *
 * @example
 * ```ts
 * import { filter, pipe, range } from 'rxflume';
 *
 * pipe(range(1, 4), filter((x) => x % 2 === 0)).subscribe(console.log);
 * // 2
 * // 4
 * ```
 */
export function filter<T, S extends T>(predicate: (value: T, index: number) => value is S): FilteringOperator<T, S>;
export function filter(
  predicate: BooleanConstructor,
): <T, C extends Cardinality>(source: Flowable<T, C>) => Flowable<Exclude<T, Falsy>, C | 'none'>;
export function filter<T>(predicate: (value: T, index: number) => unknown): FilteringOperator<T>;
export function filter<T>(predicate: (value: T, index: number) => unknown): FilteringOperator<T> {
  checkPredicate('filter', 'predicate', predicate);
  return stageOperator('filter', filtering, predicate as Predicate);
}

type Predicate = (value: unknown, index: number) => unknown;

export const filtering = /* @__PURE__ */ behavior<Predicate>({
  conditional: true,
  step: Step.FILTER,
  fusedLoop,
  onNext: fusedOnNext,
});

export const filterRule: Rule = {
  name: 'filter',
  behavior: filtering,
  standalone: true,
  item: (step) => testItem(step, step.next, step.drop),
};
