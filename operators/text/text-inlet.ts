import { Inlet, type InletOwner } from '../../src/fusion/inlet.js';
import { COMPLETE, EMPTY } from '../../src/protocol/sentinels.js';
import type { Sink } from '../../src/stages/stage.js';
import type { Decoder, TextChunk } from './decoder.js';

/** Turns a stream of chunks into text to poll, with no read-ahead. */
export class TextInlet implements InletOwner {
  readonly chunks: Inlet<TextChunk>;
  /** `COMPLETE` or an error. It is final once `finished` is true. */
  ending: unknown = COMPLETE;
  /** What the decoder held when the source ended. */
  private rest: string | undefined = undefined;

  constructor(
    downstream: Sink<never>,
    private readonly decoder: Decoder,
    readonly wake: () => void,
  ) {
    this.chunks = new Inlet(downstream, this, 0);
  }

  /** The source has ended, and all its text has been polled. */
  get finished(): boolean {
    return this.chunks.finished && (this.rest ??= this.flush()) === '';
  }

  /** Returns the next text, or `''` when there is none yet. It throws on invalid bytes. */
  poll(): string {
    for (let chunk; (chunk = this.chunks.poll()) !== EMPTY;) {
      const text = this.decoder.write(chunk);
      if (text !== '') return text;
    }
    if (!this.chunks.finished) return '';
    const rest = this.rest ?? this.flush();
    this.rest = '';
    return rest;
  }

  inletError(error: unknown): void {
    this.ending = error;
  }

  private flush(): string {
    try {
      if (this.ending === COMPLETE) return this.decoder.end();
    } catch (error) {
      this.ending = error;
    }
    return '';
  }
}
