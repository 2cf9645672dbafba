import { Inlet, type InletOwner } from '../../src/fusion/inlet.js';
import { COMPLETE, EMPTY } from '../../src/protocol/sentinels.js';
import type { Sink } from '../../src/stages/stage.js';
import { InvalidText, type ChunkDecoder, type TextChunk } from './decoder.js';

/** Turns a stream of chunks into text to poll, without its byte-order mark and with no read-ahead. */
export class TextInlet implements InletOwner {
  readonly chunks: Inlet<TextChunk>;
  private signal: unknown = COMPLETE;
  /** What the decoder held when the source ended. */
  private rest: string | undefined = undefined;
  private started = false;

  constructor(
    downstream: Sink<never>,
    private readonly decoder: ChunkDecoder,
    readonly wake: () => void,
  ) {
    this.chunks = new Inlet(downstream, this, 0);
  }

  /** The source has ended or turned out invalid, and all its text has been polled. */
  get finished(): boolean {
    return this.chunks.finished && (this.rest ??= this.flush()) === '';
  }

  get completed(): boolean {
    return this.finished && this.signal === COMPLETE;
  }

  /** Once `finished`: `COMPLETE` or an error. An error for invalid bytes names the `line`. */
  ending(line?: number): unknown {
    return this.signal instanceof InvalidText ? this.signal.toError(line) : this.signal;
  }

  /** Returns the next text, or `''` when there is none yet. It throws on an item that is not text. */
  poll(): string {
    for (let chunk; (chunk = this.chunks.poll()) !== EMPTY;) {
      const text = this.decode(chunk);
      if (text !== '') return text;
    }
    if (!this.chunks.finished) return '';
    const rest = this.rest ?? this.flush();
    this.rest = '';
    return rest;
  }

  inletError(error: unknown): void {
    this.signal = error;
  }

  private flush(): string {
    return this.signal === COMPLETE ? this.decode(EMPTY) : '';
  }

  private decode(chunk: TextChunk | typeof EMPTY): string {
    let text: string;
    try {
      text = chunk === EMPTY ? this.decoder.end() : this.decoder.write(chunk);
    } catch (error) {
      if (!(error instanceof InvalidText)) throw error;
      this.signal = error;
      this.chunks.cancel();
      text = error.before;
    }
    if (this.started || text === '') return text;
    this.started = true;
    return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
  }
}
