import { stageOperator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { comparatorOf, sortFor, type Comparable, type Comparator } from './order.js';
import { reducer } from './reducer.js';

/**
 * Emits all the items as one sorted array. The order is stable, and by default that of {@link sorted}: numbers sort
 * numerically.
 *
 * ```text
 * source           -3--1--2-|
 * toSortedList()   ---------([1,2,3]|)
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { just, pipe, toSortedList } from 'rxflume';
 *
 * pipe(just(10, 9, 100), toSortedList()).subscribe(console.log); // [ 9, 10, 100 ]
 * ```
 */
export function toSortedList<T>(compare: Comparator<T>): Operator<T, T[], 'one'>;
export function toSortedList<T extends Comparable>(compare?: Comparator<T>): Operator<T, T[], 'one'>;
export function toSortedList<T>(compare?: Comparator<T>): Operator<T, T[], 'one'> {
  return stageOperator('toSortedList', sorting, comparatorOf('toSortedList', compare));
}

const sorting = /* @__PURE__ */ reducer<Comparator<unknown>, unknown[]>({
  seed: () => [],
  held: (items) => items,
  onNext(value): void {
    if (!this.done) this.state.value.push(value);
  },
  finish: ({ state, arg }) => sortFor(state.result, state.value, arg),
});
