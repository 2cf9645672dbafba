import { checkOptionalFunction } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import type { FilteringOperator } from '../../src/flowable/cardinality.js';
import { branch, type Rule } from '../../src/stages/rule.js';
import { behavior, type Stage, type Receipt } from '../../src/stages/stage.js';
import { checkOptionalPredicate } from './predicate.js';

/**
 * Drops each item whose key equals that of the item just before it, whether or not that one was emitted (as in RxJava;
 * RxJS compares with the last one emitted). The key is the item itself by default, and equality is `===`, except that
 * `NaN` equals itself.
 *
 * With both arguments, TypeScript infers the key's type only if the parameters of one of them are annotated.
 *
 * ```text
 * source                   -a--a--b--a-|
 * distinctUntilChanged()   -a-----b--a-|
 * ```
 *
 * **Backpressure:** passes demand on, and asks for one more for each item dropped. No read-ahead.
 *
 * @example
 * ```ts
 * import { distinctUntilChanged, just, pipe } from 'rxflume';
 *
 * pipe(just('on', 'on', 'off'), distinctUntilChanged()).subscribe(console.log);
 * // on
 * // off
 * ```
 */
export function distinctUntilChanged<T>(equals?: (previous: T, current: T) => unknown): FilteringOperator<T>;
export function distinctUntilChanged<T, K>(
  equals: ((previous: K, current: K) => unknown) | undefined,
  key: (value: T) => K,
): FilteringOperator<T>;
export function distinctUntilChanged(equals?: Test['equals'], key?: Test['key']): FilteringOperator<unknown> {
  checkOptionalPredicate('distinctUntilChanged', 'equals', equals);
  checkOptionalFunction('distinctUntilChanged', 'key', key);
  return stageOperator('distinctUntilChanged', changing, equals || key ? { equals, key } : undefined);
}

interface Test {
  readonly equals: ((previous: unknown, current: unknown) => unknown) | undefined;
  readonly key: ((value: unknown) => unknown) | undefined;
}

/** The state is the previous key, once `index` is 1. */
function isRepeat(stage: Stage<Test | undefined>, value: unknown): unknown {
  const { arg: test, state: previous } = stage;
  const keyOf = test?.key;
  const key = (stage.state = keyOf === undefined ? value : keyOf(value));
  if (stage.index === 0) {
    stage.index = 1;
    return false;
  }
  const equals = test?.equals;
  if (equals !== undefined) return !stage.done && equals(previous, key);
  return key === previous || (key !== key && previous !== previous);
}

const changing = /* @__PURE__ */ behavior<Test | undefined, unknown>({
  conditional: true,
  onNext(value): Receipt {
    if (this.done) return;
    try {
      if (isRepeat(this, value)) return this.drop();
    } catch (error) {
      return this.reject(value, error);
    }
    return this.downstream.onNext(value);
  },
});

export const distinctUntilChangedRule: Rule = {
  name: 'distinctUntilChanged',
  behavior: changing,
  standalone: true,
  item(step) {
    const [keyOf, equals, state] = [step.option('key'), step.option('equals'), step.variable('state')];
    const [previous, key, repeated] = [step.local('previous'), step.local('current'), step.local('repeated')];
    const test = `const ${previous} = ${state};
      const ${key} = (${state} = ${keyOf} === undefined ? value : ${keyOf}(value));
      if (${step.index} === 0) ${step.index} = 1;
      else if (${equals} !== undefined) ${repeated} = !${step.cancelled} && ${equals}(${previous}, ${key});
      else ${repeated} = ${key} === ${previous} || (${key} !== ${key} && ${previous} !== ${previous});`;
    return `let ${repeated} = false;
      ${step.call(test)}
      ${branch(`!${repeated}`, step.next(), step.drop())}`;
  },
};
