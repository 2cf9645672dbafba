import { operator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { PullDrain } from '../../src/drains/pull-drain.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import { Decoder, type TextChunk } from './decoder.js';
import { checkEncoding } from './encodings.js';
import { TextInlet } from './text-inlet.js';

/**
 * Turns chunks of bytes into strings, none of them empty, and joins characters that are split across chunks. A UTF-8,
 * UTF-16 or UTF-32 byte-order mark overrides `encoding` and is removed. Bytes that are invalid in the encoding fail the
 * stream with the code `ERR_INVALID_TEXT`, after the lines before theirs. Strings pass through.
 *
 * ```text
 * source         -[68 c3]--[a9]-|
 * decodeText()   -h--------é----|
 * ```
 *
 * **Backpressure:** reads one chunk at a time, and only under demand. No read-ahead.
 *
 * @param encoding Any label that `TextDecoder` knows, `'utf-32le'` or `'utf-32be'`. Without it the bytes are read as
 * UTF-8, and an input that starts like unmarked UTF-16 or UTF-32 fails with the name of the likely encoding.
 *
 * @example
 * ```ts
 * import { decodeText, just, pipe } from 'rxflume';
 *
 * pipe(just(Uint8Array.of(0x68, 0xc3), Uint8Array.of(0xa9)), decodeText()).subscribe(console.log);
 * // h
 * // é
 * ```
 */
export function decodeText(encoding?: string): Operator<TextChunk, string> {
  const standardName = checkEncoding('decodeText', encoding);
  return operator<TextChunk, string>('decodeText', (source, downstream) => {
    const input = new TextInlet(downstream, new Decoder('decodeText', standardName), () => puller.drain());
    const puller: PullDrain<string> = new PullDrain(downstream, {
      readsFrom: input,
      pull: () => input.poll() || EMPTY,
      settle(): void {
        if (input.finished) puller.end(input.ending());
      },
      liveSource: () => input.chunks.liveSource(),
      release: () => input.chunks.cancel(),
    });
    puller.open();
    input.chunks.connect(source);
  });
}
