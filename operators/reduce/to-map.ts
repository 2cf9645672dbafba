import { checkFunction, checkOptionalFunction } from '../../src/errors/arguments.js';
import { stageOperator, type Untyped } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { discard } from '../../src/stages/discard.js';
import type { Rule } from '../../src/stages/rule.js';
import { reducer } from './reducer.js';

/**
 * Emits a `Map` from each item's key to the item, or to what `value` returns for it. Of items with one key, the last is
 * kept.
 *
 * ```text
 * source                 -ab--cd--e-|
 * toMap(x => x.length)   -----------({2: cd, 1: e}|)
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { just, pipe, toMap } from 'rxflume';
 *
 * pipe(just('tea', 'milk'), toMap((word) => word, (word) => word.length)).subscribe(console.log); // Map(2) { 'tea' => 3, 'milk' => 4 }
 * ```
 */
export function toMap<T, K>(key: (item: T) => K, value?: undefined): Operator<T, Map<K, T>, 'one'>;
export function toMap<T, K, V>(key: (item: T) => K, value: (item: T) => V): Operator<T, Map<K, V>, 'one'>;
export function toMap(key: Selector, value?: Selector): Operator<unknown, unknown, 'one'> {
  return indexBy('toMap', key, value, { put: (map, key, value) => map.set(key, value), held: (map) => map.values() });
}

/**
 * Emits a `Map` from each key to an array of its items in order, or of what `value` returns for them.
 *
 * ```text
 * source                      -ab--cd--e-|
 * toMultimap(x => x.length)   -----------({2: [ab,cd], 1: [e]}|)
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { pipe, range, toMultimap } from 'rxflume';
 *
 * pipe(range(1, 3), toMultimap((x) => x % 2)).subscribe(console.log); // Map(2) { 1 => [ 1, 3 ], 0 => [ 2 ] }
 * ```
 */
export function toMultimap<T, K>(key: (item: T) => K, value?: undefined): Operator<T, Map<K, T[]>, 'one'>;
export function toMultimap<T, K, V>(key: (item: T) => K, value: (item: T) => V): Operator<T, Map<K, V[]>, 'one'>;
export function toMultimap(key: Selector, value?: Selector): Operator<unknown, unknown, 'one'> {
  return indexBy('toMultimap', key, value, {
    put(map, key, value): void {
      const list = map.get(key) as unknown[] | undefined;
      if (list) list.push(value);
      else map.set(key, [value]);
    },
    held: (map) => [...map.values()].flat(),
  });
}

type Selector = (item: unknown) => unknown;

interface Layout {
  readonly put: (map: Map<unknown, unknown>, key: unknown, value: unknown) => unknown;
  readonly held: (map: Map<unknown, unknown>) => Iterable<unknown>;
}

interface Index extends Layout {
  readonly keyOf: Selector;
  readonly valueOf: Selector | undefined;
}

function indexBy(name: string, keyOf: Selector, valueOf: Selector | undefined, layout: Layout): Untyped {
  checkFunction(name, 'key', keyOf);
  checkOptionalFunction(name, 'value', valueOf);
  return stageOperator(name, indexing, { keyOf, valueOf, ...layout });
}

const indexing = /* @__PURE__ */ reducer<Index, Map<unknown, unknown>>({
  seed: () => new Map(),
  held: (map, { held }) => held(map),
  onNext(item): void {
    if (this.done) return;
    const { keyOf, valueOf, put } = this.arg;
    try {
      const key = keyOf(item);
      const value = valueOf && !this.done ? valueOf(item) : item;
      if (this.done) discard(this, value);
      else put(this.state.value, key, value);
    } catch (error) {
      this.reject(item, error);
    }
  },
});

export const toMapRule: Rule = {
  name: 'toMap',
  behavior: indexing,
  last: true,
  standalone: true,
  item(step) {
    const [key, valueOf] = [step.local('key'), step.option('valueOf')];
    return step.call(`const ${key} = ${step.option('keyOf')}(value);
      const entry = ${valueOf} && !${step.cancelled} ? ${valueOf}(value) : value;
      ${step.unlessCancelled('entry')}
      ${step.option('put')}(${step.field('state.value', 'new Map()')}, ${key}, entry);`);
  },
  result: (step) => `value = ${step.field('state.value')};`,
};
