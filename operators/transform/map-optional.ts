import { checkFunction } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import type { FilteringOperator } from '../../src/flowable/cardinality.js';
import { branch, type Rule } from '../../src/stages/rule.js';
import { behavior, type Receipt } from '../../src/stages/stage.js';

/**
 * Emits what `mapper` returns for each item, unless that is `undefined` or `null`: a map and a filter in one.
 *
 * ```text
 * source                           -a--b--c-|
 * mapOptional(x => table.get(x))   -1-----3-|
 * ```
 *
 * **Backpressure:** passes demand on, and asks for one more for each item dropped. No read-ahead.
 *
 * @example
 * ```ts
 * import { just, mapOptional, pipe } from 'rxflume';
 *
 * const prices = new Map([['tea', 3]]);
 * pipe(just('tea', 'gold'), mapOptional((name) => prices.get(name))).subscribe(console.log); // 3
 * ```
 */
export function mapOptional<T, R>(mapper: (value: T, index: number) => R): FilteringOperator<T, NonNullable<R>> {
  checkFunction('mapOptional', 'mapper', mapper);
  return stageOperator('mapOptional', mapping, mapper as Mapper);
}

type Mapper = (value: unknown, index: number) => unknown;

const mapping = /* @__PURE__ */ behavior<Mapper>({
  conditional: true,
  onNext(value): Receipt {
    if (this.done) return;
    const mapper = this.arg;
    try {
      value = mapper(value, this.index++);
    } catch (error) {
      return this.reject(value, error);
    }
    return value === undefined || value === null ? this.drop() : this.downstream.onNext(value);
  },
});

export const mapOptionalRule: Rule = {
  name: 'mapOptional',
  behavior: mapping,
  standalone: true,
  item: (step) => `${step.call(`value = ${step.arg}(value, ${step.index}++);`)}
    ${branch('value !== undefined && value !== null', step.next(), step.drop())}`,
};
