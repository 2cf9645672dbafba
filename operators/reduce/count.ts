import { invalidArgument } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import type { Rule } from '../../src/stages/rule.js';
import { reducer } from './reducer.js';

/**
 * Emits how many items the source had.
 *
 * ```text
 * source    -a--b--c-|
 * count()   ---------(3|)
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { count, just, pipe } from 'rxflume';
 *
 * pipe(just('a', 'b'), count()).subscribe(console.log); // 2
 * ```
 */
export function count<T>(): Operator<T, number, 'one'>;
export function count<T>(predicate?: unknown): Operator<T, number, 'one'> {
  // RxJS takes one, and ignoring it would give a wrong number.
  if (predicate !== undefined) throw invalidArgument('count', 'a predicate', 'given to filter', predicate);
  return stageOperator('count', counting, undefined);
}

const counting = /* @__PURE__ */ reducer<undefined, undefined>({
  seed: () => undefined,
  onNext(): void {
    this.index++;
  },
  finish: (stage) => stage.index,
});

export const countRule: Rule = {
  name: 'count',
  behavior: counting,
  last: true,
  standalone: true,
  item: (step) => `${step.index}++;`,
  result: (step) => `value = ${step.index};`,
};
