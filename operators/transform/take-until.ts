import { writeOnNext } from '../../src/drains/outlet.js';
import type { Rule } from '../../src/stages/rule.js';
import type { FilteringOperator } from '../../src/flowable/cardinality.js';
import type { Input } from '../sources/input.js';
import { NotifiedOperator, notifierOf } from './notified-operator.js';
import { pacedOperator, pacingBehavior } from './paced-operator.js';

/**
 * Emits items until `notifier` emits or completes, then cancels the source and completes. An error from the notifier
 * fails the stream. The notifier may be an `AbortSignal`, which stops a stream gracefully: the stages downstream finish
 * the items that they have.
 *
 * ```text
 * source         -a--b--c--d-|
 * n              ------x
 * takeUntil(n)   -a--b-|
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead.
 *
 * @example
 * ```ts
 * import { concat, never, pipe, takeUntil, timer } from 'rxflume';
 *
 * pipe(concat(['a'], never()), takeUntil(timer(10))).subscribe({ next: console.log, complete: () => console.log('done') });
 * // a
 * // done
 * ```
 */
export function takeUntil<T>(notifier: Input | AbortSignal): FilteringOperator<T> {
  const stopper = notifierOf('takeUntil', notifier);
  return pacedOperator<T, T>('takeUntil', (downstream) => new TakeUntil(downstream, 'takeUntil', stopper), taking);
}

class TakeUntil<T> extends NotifiedOperator<T> {
  protected notified(): void {
    this.watch.cancel();
    this.out.onComplete();
  }
}

const taking = /* @__PURE__ */ pacingBehavior();

export const takeUntilRule: Rule = {
  name: 'takeUntil',
  behavior: taking,
  last: true,
  callbacks: () => [],
  item: (step) => writeOnNext(step.option('out')),
};
