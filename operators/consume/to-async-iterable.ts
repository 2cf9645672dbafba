import { checkCount, checkOptions } from '../../src/errors/arguments.js';
import { checkSource } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { rebatchRequests } from '../backpressure/rebatch-requests.js';

/** The options of {@link toAsyncIterable}. */
export interface ToAsyncIterableOptions {
  /** How many items are read ahead of the loop; none by default. */
  prefetch?: number | undefined;
}

/**
 * Makes an async iterable that can read ahead, which `for await` on the Flowable itself does not. Each iterator
 * subscribes at its first read, and gets an error after the items before it. Its `return` cancels the stream and
 * settles pending reads as done.
 *
 * **Backpressure:** reads up to `prefetch` items ahead.
 *
 * @example
 * ```ts
 * import { pipe, range, toAsyncIterable } from 'rxflume';
 *
 * for await (const x of pipe(range(1, 2), toAsyncIterable({ prefetch: 16 }))) console.log(x);
 * // 1
 * // 2
 * ```
 */
export function toAsyncIterable(options?: ToAsyncIterableOptions): <T>(source: Flowable<T>) => AsyncIterable<T> {
  const { prefetch = 0 } = checkOptions('toAsyncIterable', options);
  checkCount('toAsyncIterable', 'prefetch', prefetch);
  return (input) => {
    const source = readAhead(checkSource('toAsyncIterable', input), prefetch);
    return { [Symbol.asyncIterator]: () => source[Symbol.asyncIterator]() };
  };
}

/** The same stream, with up to `prefetch` items kept ready. */
export function readAhead<T>(source: Flowable<T>, prefetch: number): Flowable<T> {
  return prefetch === 0 ? source : rebatchRequests<T>(prefetch)(source);
}
