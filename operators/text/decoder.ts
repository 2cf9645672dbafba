import { invalidArgument } from '../../src/errors/arguments.js';
import { FlumeError } from '../../src/errors/errors.js';

/** A piece of text: bytes to decode, or a string that already is. */
export type TextChunk = string | ArrayBufferView | ArrayBuffer;

const MARKS: [encoding: string, bytes: number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];
const STRICT = { fatal: true, ignoreBOM: true };
const STREAM = { stream: true };

/** Returns the standard name of an encoding that this platform can decode. */
export function checkEncoding(operator: string, encoding: string): string {
  try {
    // Node's own name for it, which the Encoding Standard lacks.
    return new TextDecoder(encoding === 'utf16le' ? 'utf-16le' : encoding).encoding;
  } catch {
    throw invalidArgument(operator, 'encoding', "a label such as 'utf-8' or 'windows-1252'", encoding, RangeError);
  }
}

/** Decodes one stream of chunks strictly. A byte-order mark overrides the encoding, and is removed. */
export class Decoder {
  /** The first bytes, while they may still become a byte-order mark. */
  private head: Uint8Array = new Uint8Array(0);
  private streaming: TextDecoder | undefined = undefined;
  /** For UTF-8 that cuts no character: Node decodes ASCII four times as fast with a decoder that never streams. */
  private whole: TextDecoder | undefined = undefined;
  private ascii = true;
  private started = false;
  private offset = 0;

  constructor(
    private readonly name: string,
    private encoding: string,
  ) {}

  /** Returns the text that this chunk completes, which may be none. */
  write(chunk: TextChunk): string {
    if (typeof chunk === 'string') return this.end() + this.unmark(chunk);
    const bytes = this.bytesOf(chunk);
    if (bytes.length === 0) return '';
    return this.unmark(this.streaming ? this.decode(bytes, true) : this.sniff(bytes));
  }

  /** Returns the text still held, and throws if the bytes stop in the middle of a character. */
  end(): string {
    const head = this.head;
    if (head.length > 0) this.open();
    return this.streaming ? this.unmark(this.decode(head, false)) : '';
  }

  private bytesOf(chunk: ArrayBufferView | ArrayBuffer): Uint8Array {
    if (ArrayBuffer.isView(chunk)) return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
    if (chunk?.[Symbol.toStringTag] === 'ArrayBuffer') return new Uint8Array(chunk);
    throw invalidArgument(this.name, 'each item', 'a chunk of bytes or a string', chunk);
  }

  private sniff(chunk: Uint8Array): string {
    const bytes = new Uint8Array(this.head.length + chunk.length);
    bytes.set(this.head);
    bytes.set(chunk, this.head.length);
    this.head = bytes;
    const mark = MARKS.find(([, mark]) => mark.every((byte, i) => i >= bytes.length || byte === bytes[i]));
    if (mark && bytes.length < mark[1].length) return '';
    if (mark) this.encoding = mark[0];
    this.open();
    return this.decode(bytes, true);
  }

  private open(): void {
    this.head = new Uint8Array(0);
    this.streaming = new TextDecoder(this.encoding, STRICT);
    if (this.encoding === 'utf-8') this.whole = new TextDecoder('utf-8', STRICT);
  }

  private decode(bytes: Uint8Array, more: boolean): string {
    const uncut = more && bytes[bytes.length - 1]! < 0x80;
    this.offset += bytes.length;
    try {
      const text = uncut && this.ascii && this.whole ? this.whole.decode(bytes) : this.streaming!.decode(bytes, STREAM);
      this.ascii = uncut && text.length === bytes.length;
      return more ? text : text + this.streaming!.decode();
    } catch (cause) {
      const problem = more
        ? `is not valid ${this.encoding} between bytes ${this.offset - bytes.length} and ${this.offset}`
        : `ends in the middle of a ${this.encoding} character`;
      throw new FlumeError(
        `${this.name}: the input ${problem}. If it has another encoding, such as 'windows-1252', set the encoding option`,
        'ERR_INVALID_TEXT',
        { cause },
      );
    }
  }

  private unmark(text: string): string {
    if (this.started || text === '') return text;
    this.started = true;
    return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
  }
}
