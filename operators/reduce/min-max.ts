import { stageOperator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import { discard } from '../../src/stages/discard.js';
import type { Rule } from '../../src/stages/rule.js';
import { comparatorOf, type Comparable, type Comparator } from './order.js';
import { reducer } from './reducer.js';

/**
 * Emits the least item, the first of several that tie, or nothing when there are none. The default order is that of
 * {@link sorted}, where `NaN` comes after every number.
 *
 * ```text
 * source   -3--1--2-|
 * min()    ---------(1|)
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { just, min, pipe } from 'rxflume';
 *
 * pipe(just(10, 9, 100), min()).subscribe(console.log); // 9
 * ```
 */
export function min<T>(compare: Comparator<T>): Operator<T, T, 'one' | 'none'>;
export function min<T extends Comparable>(compare?: Comparator<T>): Operator<T, T, 'one' | 'none'>;
export function min<T>(compare?: Comparator<T>): Operator<T, T, 'one' | 'none'> {
  return stageOperator('min', choosing, { compare: comparatorOf('min', compare), sign: -1 });
}

/**
 * Emits the greatest item, the first of several that tie, or nothing when there are none. The default order is that of
 * {@link sorted}, where `NaN` comes after every number.
 *
 * ```text
 * source   -1--3--2-|
 * max()    ---------(3|)
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { just, max, pipe } from 'rxflume';
 *
 * pipe(just('tea', 'water'), max((a, b) => a.length - b.length)).subscribe(console.log); // water
 * ```
 */
export function max<T>(compare: Comparator<T>): Operator<T, T, 'one' | 'none'>;
export function max<T extends Comparable>(compare?: Comparator<T>): Operator<T, T, 'one' | 'none'>;
export function max<T>(compare?: Comparator<T>): Operator<T, T, 'one' | 'none'> {
  return stageOperator('max', choosing, { compare: comparatorOf('max', compare), sign: 1 });
}

/** The first item is known by `index`: a test against `EMPTY` would make V8 compare numbers generically. */
const choosing = /* @__PURE__ */ reducer<{ compare: Comparator<unknown>; sign: number }, unknown>({
  seed: () => EMPTY,
  held: (item) => [item],
  onNext(value): void {
    if (this.done) return;
    const { compare, sign } = this.arg;
    const state = this.state;
    try {
      if (this.index === 0 || compare(value, state.value) * sign > 0) {
        state.value = value;
        if (this.done) discard(this, value);
      }
      this.index = 1;
    } catch (error) {
      this.reject(value, error);
    }
  },
});

export const minMaxRule: Rule = {
  name: 'min or max',
  behavior: choosing,
  last: true,
  standalone: true,
  item(step) {
    const [best, wins] = [step.field('state.value', step.use('EMPTY', EMPTY)), step.local('wins')];
    const test = `${step.index} === 0 || ${step.option('compare')}(value, ${best}) * ${step.option('sign')} > 0`;
    return `let ${wins};
      ${step.call(`${wins} = ${test};`)}
      ${step.index} = 1;
      if (${wins}) {
        ${step.unlessCancelled()}
        ${best} = value;
      }`;
  },
  result: (step) => `value = ${step.field('state.value')};`,
};
