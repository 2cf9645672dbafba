import { Readable } from 'node:stream';
import { signalOption } from '../../src/disposables/abort.js';
import { checkBoolean, checkOptions, invalidArgument } from '../../src/errors/arguments.js';
import { checkSource } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import type { SignalOptions } from '../../src/protocol/protocol.js';
import { feed } from './feed.js';

/** The options of {@link toReadable}. */
export interface ToReadableOptions extends SignalOptions {
  /** True by default, as for `Readable.from`. With `false`, the items must be strings or bytes. */
  objectMode?: boolean | undefined;
  /** How much the stream buffers: items in object mode, otherwise bytes. Node's default applies. */
  highWaterMark?: number | undefined;
  /** Makes a stream of bytes give strings in this encoding. */
  encoding?: BufferEncoding | undefined;
}

/**
 * Makes a Node `Readable` of the items. It subscribes at the first read, and destroying it cancels the source. An
 * error destroys it once the items before the error are read. A `null` item is an error with the code `ERR_NULL_ITEM`.
 *
 * **Backpressure:** reads ahead to the stream's high-water mark.
 *
 * @example
 * ```ts
 * import { text } from 'node:stream/consumers';
 * import { just, pipe } from 'rxflume';
 * import { toReadable } from 'rxflume/node';
 *
 * console.log(await text(pipe(just('a', 'b'), toReadable()))); // ab
 * ```
 */
export function toReadable(options?: ToReadableOptions): (source: Flowable<unknown>) => Readable {
  const { objectMode = true, highWaterMark, encoding } = checkOptions('toReadable', options);
  const signal = signalOption('toReadable', options);
  checkBoolean('toReadable', 'objectMode', objectMode);
  if (highWaterMark !== undefined && !(Number.isInteger(highWaterMark) && highWaterMark >= 0)) {
    throw invalidArgument('toReadable', 'highWaterMark', 'a finite, non-negative integer', highWaterMark, RangeError);
  }
  if (encoding !== undefined && !Buffer.isEncoding(encoding)) {
    throw invalidArgument('toReadable', 'encoding', 'an encoding of Buffer', encoding);
  }
  return (input) => {
    const source = checkSource('toReadable', input);
    const stream = new Readable({ objectMode, highWaterMark, encoding, signal });
    feed('toReadable', stream, source);
    return stream;
  };
}
