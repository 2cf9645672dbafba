import { onAbort, signalOption } from '../../src/disposables/abort.js';
import { invalidArgument } from '../../src/errors/arguments.js';
import { checkSource } from '../../src/flowable/assembly.js';
import { FlumeError } from '../../src/errors/errors.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import type { SignalOptions } from '../../src/protocol/protocol.js';
import { reportUndeliverable } from '../../src/errors/report.js';
import { waitForClose } from '../sources/streams.js';
import { linkToEnd, type EndLink } from '../../src/flowable/end-link.js';
import { namedIterator } from './named-iterator.js';

/**
 * Writes the items to a web `WritableStream`, closes it, and promises the end of that, as `pipeTo` does. An error from
 * the source aborts the stream once the items before it are written. An error from the stream cancels the source. The
 * signal does both at once, even if it has already aborted. The promise rejects with the original error, after the
 * clean-up unless the signal aborts, and the stream is unlocked in every case.
 *
 * **Backpressure:** asks for one item at a time, while the stream's queue has room.
 *
 * @example
 * ```ts
 * import { pipe, range, toWritableStream } from 'rxflume';
 *
 * await pipe(range(1, 2), toWritableStream(new WritableStream<number>({ write: (x) => console.log(x) })));
 * // 1
 * // 2
 * ```
 */
export function toWritableStream<T>(
  stream: WritableStream<T>,
  options?: SignalOptions,
): (source: Flowable<T>) => Promise<void> {
  if (typeof stream?.getWriter !== 'function') {
    throw invalidArgument('toWritableStream', 'stream', 'a WritableStream', stream);
  }
  const signal = signalOption('toWritableStream', options);
  return (source) => {
    const link: EndLink = { end: undefined };
    return linkToEnd(transfer(checkSource('toWritableStream', source), stream, link, signal), link);
  };
}

async function transfer<T>(
  source: Flowable<T>,
  stream: WritableStream<T>,
  link: EndLink,
  signal?: AbortSignal,
): Promise<void> {
  if (signal?.aborted && stream.locked) throw signal.reason;
  const writer = stream.getWriter();
  const items = namedIterator('toWritableStream', source);
  link.end = items.sink;
  let unlisten: (() => void) | undefined;
  const aborted = new Promise<void>((resolve) => {
    if (signal?.aborted) resolve();
    else unlisten = signal && onAbort(signal, resolve);
  });
  try {
    signal?.throwIfAborted();
    await new Promise<void>((resolve, reject) => {
      let closing = false;
      void aborted.then(() => reject(signal!.reason));
      writer.closed.then(() => {
        if (closing) resolve();
        else reject(new FlumeError('toWritableStream: the stream is already closed', 'ERR_STREAM_CLOSED'));
      }, reject);
      writeAll(items, writer, reject)
        .then(() => {
          closing = true;
          return writer.close();
        })
        .catch(reject);
    });
  } catch (error) {
    const aborting = writer.abort(error).catch((failure: unknown) => failure === error || reportUndeliverable(failure));
    const cleanup = items.return();
    // An abort waits for the running write, which may never end.
    if (!signal?.aborted) await Promise.race([aborted, Promise.all([waitForClose(aborting), cleanup])]);
    throw error;
  } finally {
    link.end = undefined;
    unlisten?.();
    writer.releaseLock();
  }
}

async function writeAll<T>(
  items: AsyncIterable<T>,
  writer: WritableStreamDefaultWriter<T>,
  fail: (error: unknown) => void,
): Promise<void> {
  let written: Promise<void> | undefined;
  try {
    for await (const item of items) {
      written = writer.write(item).catch(fail);
      // Unlike `ready`, this also settles on a stream whose high-water mark is 0.
      if ((writer.desiredSize ?? 0) <= 0) await written;
    }
  } finally {
    await written;
  }
}
