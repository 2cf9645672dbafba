import { Observable } from 'rxjs';
import { checkSource } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';

/**
 * Makes a real RxJS Observable of a stream, for code such as NestJS and Angular that takes no other. Each subscriber
 * gets its own run, and unsubscribing cancels it, even while it emits synchronously.
 *
 * **Backpressure:** asks for everything, as RxJS has no demand.
 *
 * @example
 * ```ts
 * import { take } from 'rxjs';
 * import { range } from 'rxflume';
 * import { toObservable } from 'rxflume/rxjs';
 *
 * toObservable(range(1, 1e9)).pipe(take(1)).subscribe(console.log); // 1
 * ```
 */
export function toObservable<T>(source: Flowable<T>): Observable<T> {
  const checked = checkSource('toObservable', source);
  return new Observable((subscriber) => {
    // `subscribe` adds its own teardown to an RxJS subscriber, before the first item.
    checked.subscribe(subscriber);
  });
}
