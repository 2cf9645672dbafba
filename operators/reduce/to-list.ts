import { stageOperator } from '../../src/core/assembly.js';
import type { Operator } from '../../src/core/cardinality.js';
import { reducer } from './reducer.js';

/**
 * Emits all the items as one array.
 *
 * ```text
 * source     -a--b-|
 * toList()   ------([a,b]|)
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { pipe, range, toList } from 'rxflume';
 *
 * pipe(range(1, 3), toList()).subscribe(console.log); // [ 1, 2, 3 ]
 * ```
 */
export function toList<T>(): Operator<T, T[], 'one'> {
  return stageOperator('toList', listing, undefined);
}

const listing = /* @__PURE__ */ reducer<undefined, unknown[]>({
  seed: () => [],
  onNext(value): void {
    if (!this.done) this.state.value.push(value);
  },
});
