import type { FilteringOperator } from '../../src/flowable/cardinality.js';
import type { Input } from '../sources/input.js';
import { NotifiedOperator, notifierOf } from './notified-operator.js';
import { pacedOperator } from './paced-operator.js';

/**
 * Drops items until `notifier` emits or completes, and emits the rest. An error from the notifier fails the stream. The
 * notifier may be an `AbortSignal`.
 *
 * ```text
 * source         -a--b--c--d-|
 * n              ------x
 * skipUntil(n)   -------c--d-|
 * ```
 *
 * **Backpressure:** passes demand on, and asks for one more for each item dropped. No read-ahead.
 *
 * @example
 * ```ts
 * import { concat, pipe, skipUntil, timer } from 'rxflume';
 *
 * pipe(concat(['early'], timer(20)), skipUntil(timer(1))).subscribe(console.log); // 0
 * ```
 */
export function skipUntil<T>(notifier: Input | AbortSignal): FilteringOperator<T> {
  const opener = notifierOf('skipUntil', notifier);
  return pacedOperator<T, T>('skipUntil', (downstream) => new SkipUntil(downstream, 'skipUntil', opener));
}

class SkipUntil<T> extends NotifiedOperator<T> {
  private open = false;

  override onNext(value: T): void {
    if (this.open) this.out.onNext(value);
    else this.upstream.request(1);
  }

  protected notified(): void {
    this.watch.cancel();
    this.open = true;
  }
}
