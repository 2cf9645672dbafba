import { operator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { PullDrain } from '../../src/drains/pull-drain.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import { checkEncoding, Decoder, type TextChunk } from './decoder.js';
import { TextInlet } from './text-inlet.js';

/**
 * Turns chunks of bytes into strings, none of them empty, and joins characters that are split across chunks. A UTF-8
 * or UTF-16 byte-order mark overrides `encoding` and is removed. Bytes that are invalid in the encoding fail the stream
 * with the code `ERR_INVALID_TEXT`, in place of the chunk that holds them. Strings pass through.
 *
 * ```text
 * source         -[68 c3]--[a9]-|
 * decodeText()   -h--------é----|
 * ```
 *
 * **Backpressure:** reads one chunk at a time, and only under demand. No read-ahead.
 *
 * @param encoding Any label that `TextDecoder` knows.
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
export function decodeText(encoding = 'utf-8'): Operator<TextChunk, string> {
  const standardName = checkEncoding('decodeText', encoding);
  return operator<TextChunk, string>('decodeText', (source, downstream) => {
    const input = new TextInlet(downstream, new Decoder('decodeText', standardName), () => puller.drain());
    const puller: PullDrain<string> = new PullDrain(downstream, {
      pull: () => input.poll() || EMPTY,
      settle(): void {
        if (input.finished) puller.end(input.ending);
      },
      liveSource: () => input.chunks.liveSource(),
      release: () => input.chunks.cancel(),
    });
    puller.open();
    input.chunks.connect(source);
  });
}
