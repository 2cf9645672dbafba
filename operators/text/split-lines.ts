import { checkOptions, checkPositive } from '../../src/errors/arguments.js';
import { operator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { FlumeError } from '../../src/errors/errors.js';
import { PullDrain } from '../../src/drains/pull-drain.js';
import { Decoder, type TextChunk } from './decoder.js';
import { checkEncoding } from './encodings.js';
import { LineReader } from './line-reader.js';
import { TextInlet } from './text-inlet.js';

/** The options of {@link splitLines}. */
export interface SplitLinesOptions {
  /** The longest line allowed, in UTF-16 code units and without its ending; 16 Mi by default. */
  maxLength?: number | undefined;
  /** The encoding of bytes that have no byte-order mark; `'utf-8'` by default. */
  encoding?: string | undefined;
}

/**
 * Turns chunks of bytes or strings into lines, without their endings. LF, CRLF and CR each end a line, and the last
 * line needs none, unless the source fails: a line that an error cuts short is not emitted. Bytes are decoded as by
 * {@link decodeText}, and invalid ones fail the stream after the lines before them, with the number of their line. A
 * line past `maxLength` fails the stream with the code `ERR_LINE_TOO_LONG`, before its end is read.
 *
 * ```text
 * source         -"a\nb"--"c\r\nd"--|
 * splitLines()   -a-------bc--------(d|)
 * ```
 *
 * **Backpressure:** reads the next chunk only when a line is requested and the current chunk has no more.
 *
 * @example
 * ```ts
 * import { just, pipe, splitLines } from 'rxflume';
 *
 * pipe(just('one\r\ntw', 'o\nthree'), splitLines()).subscribe(console.log);
 * // one
 * // two
 * // three
 * ```
 */
export function splitLines(options?: SplitLinesOptions): Operator<TextChunk, string> {
  const { maxLength = 16 * 1024 * 1024, encoding } = checkOptions('splitLines', options);
  checkPositive('splitLines', 'maxLength', maxLength);
  const standardName = checkEncoding('splitLines', encoding);
  const tooLong = (line: number): Error =>
    new FlumeError(
      `splitLines: line ${line} is longer than ${maxLength} characters. Raise the maxLength option`,
      'ERR_LINE_TOO_LONG',
    );
  return operator<TextChunk, string>('splitLines', (source, downstream) => {
    const input = new TextInlet(downstream, new Decoder('splitLines', standardName), () => puller.drain());
    const puller: PullDrain<string> = new PullDrain(
      downstream,
      new LineReader(input, maxLength, tooLong, (signal) => puller.end(signal)),
    );
    puller.open();
    input.chunks.connect(source);
  });
}
