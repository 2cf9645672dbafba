import { Utf32Decoder } from './utf-32.js';

interface Codec {
  decode(bytes?: Uint8Array, options?: { stream: boolean }): string;
}

const STREAM = { stream: true };

/** Decodes one known encoding, and throws on invalid bytes. It can then tell which lines came before them. */
export class StrictDecoder {
  private readonly streaming: Codec;
  /** For UTF-8 that cuts no character: Node decodes ASCII four times as fast with a decoder that never streams. */
  private readonly whole: Codec | undefined;
  private ascii = true;
  /** A throw loses the state of `streaming`, so this keeps a copy. There is none while that is the initial state. */
  private spare: Codec | undefined = undefined;
  /** A byte below this is always a whole character, and leaves a decoder in its initial state. */
  private readonly singleBelow: number;

  constructor(readonly encoding: string) {
    this.streaming = this.newCodec();
    this.whole = encoding === 'utf-8' ? this.newCodec() : undefined;
    if (encoding === 'utf-8') this.singleBelow = 0x80;
    else this.singleBelow = /^(utf|iso-2022)/.test(encoding) ? 0 : 0x30;
  }

  write(bytes: Uint8Array): string {
    const uncut = bytes[bytes.length - 1]! < 0x80;
    const text = uncut && this.ascii && this.whole ? this.whole.decode(bytes) : this.streaming.decode(bytes, STREAM);
    this.ascii = uncut && text.length === bytes.length;
    this.updateSpare(bytes);
    return text;
  }

  /** Throws if the bytes stopped in the middle of a character. */
  end(): string {
    this.spare = undefined;
    return this.streaming.decode();
  }

  /** After `write` has thrown: the valid start of those bytes, at least as far as the last line ending in it. */
  validLines(bytes: Uint8Array): string {
    const codec = this.spare ?? this.newCodec();
    let text = '';
    try {
      for (let start = 0, end = 1; end <= bytes.length; end++) {
        // In every encoding, the last byte of a line ending is LF, CR or NUL.
        if (bytes[end - 1]! > 0x0d) continue;
        text += codec.decode(bytes.subarray(start, end), STREAM);
        start = end;
      }
    } catch {
      // This is the invalid line.
    }
    return text;
  }

  private updateSpare(bytes: Uint8Array): void {
    let start = this.singleBelow === 0 ? 0 : bytes.length;
    while (start > 0 && bytes[start - 1]! >= this.singleBelow) start--;
    if (start > 0) this.spare = undefined;
    if (start < bytes.length) (this.spare ??= this.newCodec()).decode(bytes.subarray(start), STREAM);
  }

  private newCodec(): Codec {
    const encoding = this.encoding;
    if (encoding.startsWith('utf-32')) return new Utf32Decoder(encoding === 'utf-32le');
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  }
}
