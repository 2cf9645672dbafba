import { invalidArgument } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import type { Rule } from '../../src/stages/rule.js';
import { reducer } from './reducer.js';

/**
 * Emits the sum of the items, or 0 when there are none. An item that is not a number fails the stream.
 *
 * ```text
 * source   -1--2--3-|
 * sum()    ---------(6|)
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { pipe, range, sum } from 'rxflume';
 *
 * pipe(range(1, 100), sum()).subscribe(console.log); // 5050
 * ```
 */
export function sum(): Operator<number, number, 'one'> {
  return stageOperator('sum', summing, undefined);
}

/** A field that only ever holds numbers is updated in place; the shared `value` field would box each fraction. */
const summing = /* @__PURE__ */ reducer<undefined, { total: number }>({
  seed: () => ({ total: 0 }),
  onNext(value): void {
    if (typeof value === 'number') this.state.value.total += value;
    else if (!this.done) this.reject(value, notANumber(value));
  },
  finish: (stage) => stage.state.value.total,
});

function notANumber(value: unknown): Error {
  return invalidArgument('sum', 'each item', 'a number', value);
}

export const sumRule: Rule = {
  name: 'sum',
  behavior: summing,
  last: true,
  standalone: true,
  accumulated: () => 0,
  item: (step) => `${step.call(`if (typeof value !== 'number') throw ${step.use('notANumber', notANumber)}(value);`)}
    ${step.variable('state.value.total', '0')} += value;`,
  result: (step) => `value = ${step.variable('state.value.total')};`,
};
