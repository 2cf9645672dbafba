import { checkOptionalFunction } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import type { FilteringOperator } from '../../src/flowable/cardinality.js';
import { branch, type Rule } from '../../src/stages/rule.js';
import { behavior, type Receipt } from '../../src/stages/stage.js';

/**
 * Emits each item whose key has not come before. The key is the item itself by default, and keys are compared as in a
 * `Set`. It remembers every key until the subscription ends; for an endless source, see {@link distinctUntilChanged}.
 *
 * ```text
 * source       -a--b--a--c-|
 * distinct()   -a--b-----c-|
 * ```
 *
 * **Backpressure:** passes demand on, and asks for one more for each item dropped. No read-ahead.
 *
 * @example
 * ```ts
 * import { distinct, just, pipe } from 'rxflume';
 *
 * pipe(just('a', 'A', 'b'), distinct((letter) => letter.toLowerCase())).subscribe(console.log);
 * // a
 * // b
 * ```
 */
export function distinct<T>(key?: (value: T) => unknown): FilteringOperator<T> {
  checkOptionalFunction('distinct', 'key', key);
  return stageOperator('distinct', deduplicating, key as Key);
}

type Key = ((value: unknown) => unknown) | undefined;

/** It may throw: the key is user code, and a Set has a largest size. */
const deduplicating = /* @__PURE__ */ behavior<Key, Set<unknown> | undefined>({
  conditional: true,
  onNext(value): Receipt {
    if (this.done) return;
    const keyOf = this.arg;
    const seen = (this.state ??= new Set());
    try {
      const key = keyOf === undefined ? value : keyOf(value);
      if (seen.has(key)) return this.drop();
      seen.add(key);
    } catch (error) {
      return this.reject(value, error);
    }
    return this.downstream.onNext(value);
  },
});

export const distinctRule: Rule = {
  name: 'distinct',
  behavior: deduplicating,
  standalone: true,
  item(step) {
    const [seen, key, repeated] = [step.field('state'), step.local('key'), step.local('repeated')];
    const test = `const ${key} = ${step.arg} === undefined ? value : ${step.arg}(value);
      ${repeated} = (${seen} ??= new Set()).has(${key});
      if (!${repeated}) ${seen}.add(${key});`;
    return `let ${repeated};
      ${step.call(test)}
      ${branch(`!${repeated}`, step.next(), step.drop())}`;
  },
};
