import { checkCount, checkOptions } from '../../src/core/arguments.js';
import { checkSource } from '../../src/core/assembly.js';
import { Flowable } from '../../src/core/flowable.js';
import { Inlet } from '../../src/core/inlet.js';
import { Pump } from '../../src/core/pump.js';
import { COMPLETE } from '../../src/core/sentinels.js';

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
  if (prefetch === 0) return source;
  return new Flowable<T>((downstream) => {
    let ending: unknown = COMPLETE;
    const inlet = new Inlet<T>({ wake: () => pump.drain(), inletError: (error) => (ending = error) }, prefetch);
    const pump: Pump<T> = new Pump(downstream, {
      pull: () => inlet.poll(),
      settle(): void {
        if (inlet.finished) pump.end(ending);
      },
      release: () => inlet.cancel(),
    });
    pump.open();
    inlet.connect(source);
  });
}
