import { checkCount, checkOptions } from '../../src/errors/arguments.js';
import { checkSource } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { COMPLETE } from '../../src/protocol/sentinels.js';
import { readAhead } from './to-async-iterable.js';
import { linkToEnd } from '../../src/flowable/end-link.js';
import { namedIterator } from './named-iterator.js';

/** The options of {@link toReadableStream}. */
export interface ToReadableStreamOptions {
  /** How many items are read ahead of the reader; none by default. */
  highWaterMark?: number | undefined;
}

/**
 * Makes a web `ReadableStream` of the items. It subscribes at the first read, and cancelling it cancels the source
 * and waits for its clean-up. An error comes after the items before it.
 *
 * **Backpressure:** reads up to `highWaterMark` items ahead.
 *
 * @example
 * ```ts
 * import { just, map, pipe, toReadableStream } from 'rxflume';
 *
 * const body = pipe(just('a', 'b'), map((text) => new TextEncoder().encode(text)), toReadableStream());
 * console.log(await new Response(body).text()); // ab
 * ```
 */
export function toReadableStream(options?: ToReadableStreamOptions): <T>(source: Flowable<T>) => ReadableStream<T> {
  const { highWaterMark = 0 } = checkOptions('toReadableStream', options);
  checkCount('toReadableStream', 'highWaterMark', highWaterMark);
  return (source) =>
    readableStreamOf('toReadableStream', readAhead(checkSource('toReadableStream', source), highWaterMark));
}

/** `onEnd` gets `COMPLETE`, the source's error, or the reason of a cancel. */
export function readableStreamOf<T>(
  name: string,
  source: Flowable<T>,
  onEnd?: (signal: unknown) => void,
): ReadableStream<T> {
  const items = namedIterator(name, source);
  let cancelled = false;
  const stream = new ReadableStream<T>(
    {
      pull: (controller) =>
        items.next().then(
          (step) => {
            if (cancelled) return;
            if (!step.done) return controller.enqueue(step.value);
            controller.close();
            onEnd?.(COMPLETE);
          },
          (error: unknown) => {
            controller.error(error);
            onEnd?.(error);
          },
        ),
      async cancel(reason): Promise<void> {
        cancelled = true;
        const cleanup = items.return();
        onEnd?.(reason);
        await cleanup;
      },
    },
    // A web stream that fails throws its queue away, so nothing is kept there.
    { highWaterMark: 0 },
  );
  return linkToEnd(stream, { end: items.sink });
}
