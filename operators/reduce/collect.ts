import { checkFunction } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import type { Rule } from '../../src/stages/rule.js';
import { reducer } from './reducer.js';

/**
 * Makes a container for each subscriber, lets `collector` add each item to it, and emits it at the end.
 *
 * ```text
 * source                                     -a--b-|
 * collect(() => [], (xs, x) => xs.push(x))   ------([a,b]|)
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { collect, just, pipe } from 'rxflume';
 *
 * pipe(just(1, 2, 1), collect(() => new Set<number>(), (seen, x) => seen.add(x))).subscribe(console.log); // Set(2) { 1, 2 }
 * ```
 */
export function collect<T, R>(
  makeContainer: () => R,
  collector: (container: R, value: T) => unknown,
): Operator<T, R, 'one'> {
  checkFunction('collect', 'makeContainer', makeContainer);
  checkFunction('collect', 'collector', collector);
  return stageOperator('collect', collecting, { makeContainer, collector } as Collection);
}

interface Collection {
  readonly makeContainer: () => unknown;
  readonly collector: (container: unknown, value: unknown) => unknown;
}

const collecting = /* @__PURE__ */ reducer<Collection, unknown>({
  seed: ({ makeContainer }) => makeContainer(),
  onNext(value): void {
    if (this.done) return;
    const { collector } = this.arg;
    try {
      collector(this.state.value, value);
    } catch (error) {
      this.reject(value, error);
    }
  },
});

export const collectRule: Rule = {
  name: 'collect',
  behavior: collecting,
  last: true,
  standalone: true,
  start: (step) => step.call(`${step.field('state.value')} = ${step.option('makeContainer')}();`),
  item: (step) => step.call(`${step.option('collector')}(${step.field('state.value')}, value);`),
  result: (step) => `value = ${step.field('state.value')};`,
};
