import { invalidArgument } from '../../src/errors/arguments.js';
import { FlumeError } from '../../src/errors/errors.js';
import { markedEncoding, mayBecomeMark, wideEncoding } from './encodings.js';
import { StrictDecoder } from './strict-decoder.js';

/** A piece of text: bytes to decode, or a string that already is. */
export type TextChunk = string | ArrayBufferView | ArrayBuffer;

/** Decodes one stream of chunks. Both methods return the text that is now complete, and may throw {@link InvalidText}. */
export interface ChunkDecoder {
  write(chunk: TextChunk): string;
  end(): string;
}

/** What a decoder knows of invalid bytes. The operator, which knows the line, makes the error. */
export class InvalidText {
  constructor(
    private readonly operator: string,
    private readonly problem: string,
    /** The text of the failed chunk, at least as far as the start of the invalid line. */
    readonly before = '',
    private readonly options?: ErrorOptions,
  ) {}

  toError(line?: number): Error {
    const place = line === undefined ? '' : `line ${line}: `;
    return new FlumeError(`${this.operator}: ${place}the input ${this.problem}`, 'ERR_INVALID_TEXT', this.options);
  }
}

export function bytesOf(operator: string, chunk: ArrayBufferView | ArrayBuffer): Uint8Array {
  if (ArrayBuffer.isView(chunk)) return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  if (chunk?.[Symbol.toStringTag] === 'ArrayBuffer') return new Uint8Array(chunk);
  throw invalidArgument(operator, 'each item', 'a chunk of bytes or a string', chunk);
}

/** How many bytes are searched for signs of UTF-16 and UTF-32. */
const HEAD_LENGTH = 256;

/** Decodes strictly. A byte-order mark overrides the encoding; with neither, the bytes must look like UTF-8. */
export class Decoder implements ChunkDecoder {
  /** A copy of the first bytes. They are not decoded while they may still become a byte-order mark. */
  private head: Uint8Array = new Uint8Array(0);
  private strict: StrictDecoder | undefined = undefined;
  private offset = 0;

  constructor(
    private readonly name: string,
    private encoding: string | undefined,
  ) {}

  write(chunk: TextChunk): string {
    if (typeof chunk === 'string') return this.end() + chunk;
    const bytes = bytesOf(this.name, chunk);
    if (bytes.length === 0) return '';
    const earlier = this.head;
    const looking = earlier.length < HEAD_LENGTH;
    if (looking) this.head = join(earlier, bytes.subarray(0, HEAD_LENGTH - earlier.length));
    if (!this.strict && mayBecomeMark(this.head)) return '';
    const undecoded = this.strict || earlier.length === 0 ? bytes : join(earlier, bytes);
    const strict = this.strict ?? this.open();
    if (looking) this.refuseWide(0.5);
    return this.decode(strict, undecoded);
  }

  end(): string {
    if (this.head.length === 0) return '';
    const text = this.strict ? '' : this.decode(this.open(), this.head);
    const strict = this.strict!;
    try {
      return text + strict.end();
    } catch (cause) {
      throw this.invalid(`ends in the middle of a ${strict.encoding} character`, text, cause);
    }
  }

  private open(): StrictDecoder {
    this.encoding = markedEncoding(this.head) ?? this.encoding;
    this.strict = new StrictDecoder(this.encoding ?? 'utf-8');
    return this.strict;
  }

  private decode(strict: StrictDecoder, bytes: Uint8Array): string {
    const start = this.offset;
    this.offset += bytes.length;
    try {
      return strict.write(bytes);
    } catch (cause) {
      // Now that it is not UTF-8, weaker signs will do.
      this.refuseWide(0.1);
      const problem = `is not valid ${strict.encoding} between bytes ${start} and ${this.offset}`;
      throw this.invalid(problem, strict.validLines(bytes), cause);
    }
  }

  private refuseWide(share: number): void {
    const likely = this.encoding === undefined && wideEncoding(this.head, share);
    if (!likely) return;
    const advice = `Set the encoding option to '${likely}', or to 'utf-8' if its NULs are meant`;
    throw new InvalidText(this.name, `looks like ${likely} with no byte-order mark. ${advice}`);
  }

  private invalid(problem: string, before: string, cause: unknown): InvalidText {
    const advice = "If it has another encoding, such as 'windows-1252', set the encoding option";
    return new InvalidText(this.name, `${problem}. ${advice}`, before, { cause });
  }
}

function join(first: Uint8Array, second: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(first.length + second.length);
  bytes.set(first);
  bytes.set(second, first.length);
  return bytes;
}
