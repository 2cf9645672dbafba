import { PullDrain, type PullSource } from '../../src/drains/pull-drain.js';
import { checkOptions, checkPositive } from '../../src/errors/arguments.js';
import { FlumeError } from '../../src/errors/errors.js';
import { operator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { EMPTY, type Empty } from '../../src/protocol/sentinels.js';
import { bytesOf, type ChunkDecoder, type TextChunk } from '../text/decoder.js';
import { LineReader } from '../text/line-reader.js';
import { TextInlet } from '../text/text-inlet.js';

/** An event that {@link decodeServerEvents} has read. */
export interface ServerEvent {
  /** Its data lines, joined by LF. */
  data: string;
  /** Its name; `'message'` when it has none. */
  event: string;
  /** The last id that the stream has set, here or earlier, or `''`. Send it as `Last-Event-ID` to resume. */
  id: string;
  /** The last delay for reconnecting that the stream has set, in milliseconds. */
  retry: number | undefined;
}

/** The options of {@link decodeServerEvents}. */
export interface DecodeServerEventsOptions {
  /** The longest event allowed, in UTF-16 code units, with its field names but no line endings; 16 Mi by default. */
  maxLength?: number | undefined;
}

/**
 * Turns the bytes or strings of a `text/event-stream` into server-sent events, wherever the chunks break. As in an
 * `EventSource`, invalid UTF-8 becomes U+FFFD, and nothing is emitted for a comment, an event with no data, or a last
 * event that lacks its blank line. An event past `maxLength` fails the stream with the code `ERR_EVENT_TOO_LONG`.
 *
 * ```text
 * source                 -"data: a\n"--"\ndata: b\n\n"-|
 * decodeServerEvents()   --------------(ab)------------|
 * ```
 *
 * **Backpressure:** reads the next chunk only when an event is requested and the current chunk has no more.
 *
 * @example
 * ```ts
 * import { decodeServerEvents, from, pipe } from 'rxflume';
 *
 * const response = new Response('event: price\nid: 7\ndata: 1.25\n\n');
 * for await (const event of pipe(from(response.body!), decodeServerEvents())) console.log(event);
 * // { data: '1.25', event: 'price', id: '7', retry: undefined }
 * ```
 */
export function decodeServerEvents(options?: DecodeServerEventsOptions): Operator<TextChunk, ServerEvent> {
  const { maxLength = 16 * 1024 * 1024 } = checkOptions('decodeServerEvents', options);
  checkPositive('decodeServerEvents', 'maxLength', maxLength);
  return operator<TextChunk, ServerEvent>('decodeServerEvents', (source, downstream) => {
    const input = new TextInlet(downstream, lenientUtf8(), () => puller.drain());
    const lines = new LineReader(
      input,
      maxLength,
      () => tooLong(maxLength),
      (signal) => puller.end(signal),
    );
    const puller: PullDrain<ServerEvent> = new PullDrain(downstream, new EventReader(lines, maxLength));
    puller.open();
    input.chunks.connect(source);
  });
}

class EventReader implements PullSource<ServerEvent> {
  private data: string | undefined = undefined;
  private event = '';
  private id = '';
  private retry: number | undefined = undefined;
  private length = 0;

  constructor(
    private readonly lines: LineReader,
    private readonly maxLength: number,
  ) {}

  pull(): ServerEvent | Empty {
    for (let line; (line = this.lines.pull()) !== EMPTY;) {
      if (line !== '') {
        this.readField(line);
        continue;
      }
      const { data, event, id, retry } = this;
      this.data = undefined;
      this.event = '';
      this.length = 0;
      if (data !== undefined) return { data, event: event || 'message', id, retry };
    }
    return EMPTY;
  }

  liveSource(): string | undefined {
    return this.lines.liveSource();
  }

  settle(): void {
    this.lines.settle();
  }

  release(): void {
    this.data = undefined;
    this.lines.release();
  }

  private readField(line: string): void {
    const colon = line.indexOf(':');
    // Comments between events may go on for ever. Those amid the data count, as its slices keep their chunks alive.
    if (colon === 0 && this.data === undefined) return;
    this.length += line.length;
    if (this.length > this.maxLength) throw tooLong(this.maxLength);
    const name = colon < 0 ? line : line.slice(0, colon);
    const value = colon < 0 ? '' : line.slice(line[colon + 1] === ' ' ? colon + 2 : colon + 1);
    if (name === 'data') this.data = this.data === undefined ? value : `${this.data}\n${value}`;
    else if (name === 'event') this.event = value;
    else if (name === 'id' && !value.includes('\0')) this.id = value;
    else if (name === 'retry' && /^\d+$/.test(value)) this.retry = Number(value);
  }
}

/** The format is always UTF-8, and has no invalid input. */
function lenientUtf8(): ChunkDecoder {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  return {
    write: (chunk) =>
      typeof chunk === 'string'
        ? decoder.decode() + chunk
        : decoder.decode(bytesOf('decodeServerEvents', chunk), { stream: true }),
    end: () => '',
  };
}

function tooLong(maxLength: number): Error {
  return new FlumeError(
    `decodeServerEvents: an event is longer than ${maxLength} characters. Raise the maxLength option`,
    'ERR_EVENT_TOO_LONG',
  );
}
