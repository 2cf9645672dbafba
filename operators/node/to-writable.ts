import type { Writable } from 'node:stream';
import { checkBoolean, checkOptions } from '../../src/errors/arguments.js';
import { receiverOperator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { streamArgument } from './stream-argument.js';
import { Writer } from './writer.js';

/** The options of {@link toWritable}. */
export interface ToWritableOptions {
  /** With `false`, the stream is never ended or destroyed. `process.stdout` and `process.stderr` never are. */
  end?: boolean | undefined;
}

/**
 * Makes a Completable that writes the items to a Node `Writable`, ends it, and completes once the data is flushed. An
 * error from the source destroys the stream after the items before it are written, and cancel destroys it at once. If
 * the stream fails or closes early, the source is cancelled. Given a function, it makes a stream for each subscriber.
 *
 * ```text
 * source               -a--b-|
 * toWritable(stream)   --------|
 * ```
 *
 * **Backpressure:** asks for one item at a time, and waits for `'drain'` when the stream is full.
 *
 * @example
 * ```ts
 * import { just, pipe, toPromise } from 'rxflume';
 * import { toWritable } from 'rxflume/node';
 *
 * await pipe(just('a\n', 'b\n'), toWritable(process.stdout), toPromise());
 * // a
 * // b
 * ```
 */
export function toWritable(
  stream: Writable | (() => Writable),
  options?: ToWritableOptions,
): Operator<unknown, never, 'none'> {
  const { end = true } = checkOptions('toWritable', options);
  checkBoolean('toWritable', 'end', end);
  const open = streamArgument('toWritable', 'Writable', stream);
  const lazy = typeof stream === 'function';
  return receiverOperator<unknown, never>('toWritable', (sink) => new Writer(sink, 'toWritable', open, end, lazy));
}
