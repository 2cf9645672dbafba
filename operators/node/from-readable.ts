import type { Readable } from 'node:stream';
import { assemble } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { Reader } from './reader.js';
import { streamArgument } from './stream-argument.js';

/**
 * Makes a Flowable of a Node `Readable`, or of a function that makes one for each subscriber. Cancel destroys the
 * stream. Its error comes after the chunks that it had buffered, and a stream that closes before its end fails with
 * Node's `ERR_STREAM_PREMATURE_CLOSE`. One that has already ended or been destroyed fails with its own error, or else
 * with the code `ERR_STREAM_CLOSED`; one that has another subscriber, with `ERR_STREAM_LOCKED`.
 *
 * ```text
 * fromReadable(stream)   -a--b-|
 * ```
 *
 * **Backpressure:** calls `read` once for each item requested. The stream reads ahead to its own high-water mark.
 *
 * @typeParam T What the stream holds: give `string` for one with an encoding, or the type of its objects.
 *
 * @example
 * ```ts
 * import { Readable } from 'node:stream';
 * import { fromReadable } from 'rxflume/node';
 *
 * fromReadable<string>(() => Readable.from(['a', 'b'])).subscribe(console.log);
 * // a
 * // b
 * ```
 */
export function fromReadable<T = Buffer>(stream: Readable | (() => Readable)): Flowable<T> {
  const open = streamArgument('fromReadable', 'Readable', stream);
  return assemble<T>('fromReadable', (sink) => {
    const reader = new Reader(sink, 'fromReadable');
    reader.puller.open();
    // A stream that exists is destroyed even by a cancel this early.
    if (!reader.puller.done || typeof stream !== 'function') reader.start(open);
  });
}
