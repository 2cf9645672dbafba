import { checkOptions, checkPositive } from '../../src/errors/arguments.js';
import { operator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { FlumeError } from '../../src/errors/errors.js';
import { PullDrain, type PullSource } from '../../src/drains/pull-drain.js';
import { COMPLETE, EMPTY, type Empty } from '../../src/protocol/sentinels.js';
import type { Sink } from '../../src/stages/stage.js';
import { checkEncoding, Decoder, type TextChunk } from './decoder.js';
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
 * {@link decodeText}. A line past `maxLength` fails the stream with the code `ERR_LINE_TOO_LONG`, before its end is read.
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
  const { maxLength = 16 * 1024 * 1024, encoding = 'utf-8' } = checkOptions('splitLines', options);
  checkPositive('splitLines', 'maxLength', maxLength);
  const standardName = checkEncoding('splitLines', encoding);
  return operator<TextChunk, string>('splitLines', (source, downstream) => {
    const splitter = new Splitter(downstream, new Decoder('splitLines', standardName), maxLength);
    splitter.puller.open();
    splitter.input.chunks.connect(source);
  });
}

class Splitter implements PullSource<string> {
  readonly puller: PullDrain<string>;
  readonly input: TextInlet;
  private text = '';
  private position = 0;
  /** Where the next LF and the next CR are, or the text's length. Keeping both searches each character once. */
  private lf = -1;
  private cr = -1;
  /** The start of the current line, from earlier chunks. It is never searched again. */
  private partial = '';
  /** The last chunk ended with a CR, so an LF at the start of the next one belongs to it. */
  private afterCr = false;
  private lines = 0;

  constructor(
    downstream: Sink<string>,
    decoder: Decoder,
    private readonly maxLength: number,
  ) {
    this.puller = new PullDrain(downstream, this);
    this.input = new TextInlet(downstream, decoder, () => this.puller.drain());
  }

  pull(): string | Empty {
    do {
      const { text, position, partial } = this;
      if (position === text.length) continue;
      if (this.lf < position) this.lf = find(text, '\n', position);
      if (this.cr < position) this.cr = find(text, '\r', position);
      const { lf, cr } = this;
      const end = lf < cr ? lf : cr;
      if (partial.length + end - position > this.maxLength) throw this.tooLong();
      const line = partial + text.slice(position, end);
      if (end < text.length) {
        this.position = lf === end + 1 && lf < text.length ? end + 2 : end + 1;
        this.partial = '';
        this.lines++;
        return line;
      }
      this.partial = line;
      this.position = end;
    } while (this.refill());
    return this.lastLine();
  }

  liveSource(): string | undefined {
    return this.input.chunks.liveSource();
  }

  settle(): void {
    const input = this.input;
    if (this.position < this.text.length || !input.finished) return;
    if (this.partial === '' || input.ending !== COMPLETE) this.puller.end(input.ending);
  }

  release(): void {
    this.text = this.partial = '';
    this.position = 0;
    this.input.chunks.cancel();
  }

  private refill(): boolean {
    const text = this.input.poll();
    if (text === '') return false;
    this.text = text;
    this.position = this.afterCr && text.startsWith('\n') ? 1 : 0;
    this.afterCr = text.endsWith('\r');
    this.lf = this.cr = -1;
    return true;
  }

  private lastLine(): string | Empty {
    const { partial, input } = this;
    if (partial === '' || !input.finished || input.ending !== COMPLETE) return EMPTY;
    this.partial = '';
    return partial;
  }

  private tooLong(): Error {
    return new FlumeError(
      `splitLines: line ${this.lines + 1} is longer than ${this.maxLength} characters. Raise the maxLength option`,
      'ERR_LINE_TOO_LONG',
    );
  }
}

function find(text: string, character: string, from: number): number {
  const index = text.indexOf(character, from);
  return index < 0 ? text.length : index;
}
