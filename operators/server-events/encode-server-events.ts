import { schedulerOption } from '../../schedulers/option.js';
import { PullDrain, type PullSource } from '../../src/drains/pull-drain.js';
import { checkOptions, invalidArgument } from '../../src/errors/arguments.js';
import { operator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { Inlet, type InletOwner } from '../../src/fusion/inlet.js';
import { COMPLETE, EMPTY, type Empty } from '../../src/protocol/sentinels.js';
import type { Sink } from '../../src/stages/stage.js';
import { Alarm } from '../../src/time/alarm.js';
import type { Scheduler, SchedulerOptions } from '../../src/time/scheduler.js';

/** An event for {@link encodeServerEvents} to write. */
export interface ServerEventInit {
  /** Any text. The format has no way to carry a CR, so CR and CRLF arrive as LF. */
  data: string;
  /** Its name, with no line break. A client takes an event with none as a `'message'`. */
  event?: string | undefined;
  /** What the client sends as `Last-Event-ID` when it reconnects, with no line break or NUL. `''` clears it. */
  id?: string | number | undefined;
  /** How long the client should wait before it reconnects, in whole milliseconds. */
  retry?: number | undefined;
}

/** The options of {@link encodeServerEvents}. */
export interface EncodeServerEventsOptions extends SchedulerOptions {
  /** Sends a comment after this many milliseconds of silence, so that proxies keep the connection. Off by default. */
  keepAlive?: number | undefined;
}

/**
 * Turns each server-sent event into one chunk of a `text/event-stream`, in UTF-8. No value can forge a field or an
 * event: each line of `data` is written as data, and a line break in `event` or `id` fails the stream with the code
 * `ERR_INVALID_ARGUMENT`.
 *
 * ```text
 * source                                 -a-------b-|
 * encodeServerEvents({ keepAlive: 5 })   -A----:--B-|
 * ```
 *
 * **Backpressure:** reads one event at a time, and only under demand. Comments too are sent only under demand, so they
 * never pile up; one event waits if a comment has used the demand for it.
 *
 * @example
 * ```ts
 * import { encodeServerEvents, just, pipe, toReadableStream } from 'rxflume';
 *
 * const body = pipe(just({ id: 7, data: 'one\ntwo' }), encodeServerEvents(), toReadableStream());
 * const response = new Response(body, { headers: { 'content-type': 'text/event-stream' } });
 * console.log(JSON.stringify(await response.text()));
 * // "id: 7\ndata: one\ndata: two\n\n"
 * ```
 */
export function encodeServerEvents(options?: EncodeServerEventsOptions): Operator<ServerEventInit, Uint8Array> {
  const { keepAlive = Infinity } = checkOptions('encodeServerEvents', options);
  if (!(typeof keepAlive === 'number' && keepAlive > 0)) {
    throw invalidArgument(
      'encodeServerEvents',
      'keepAlive',
      'a positive number of milliseconds',
      keepAlive,
      RangeError,
    );
  }
  const scheduler = schedulerOption('encodeServerEvents', options);
  return operator<ServerEventInit, Uint8Array>('encodeServerEvents', (source, downstream) => {
    const writer = new EventWriter(downstream, keepAlive, scheduler());
    writer.puller.open();
    writer.restartAlarm();
    writer.events.connect(source);
  });
}

class EventWriter implements PullSource<Uint8Array>, InletOwner {
  readonly puller: PullDrain<Uint8Array>;
  readonly events: Inlet<ServerEventInit>;
  private readonly encoder = new TextEncoder();
  private readonly alarm: Alarm;
  private commentDue = false;
  private ending: unknown = COMPLETE;

  constructor(
    downstream: Sink<Uint8Array>,
    private readonly keepAlive: number,
    scheduler: Scheduler,
  ) {
    this.puller = new PullDrain(downstream, this);
    this.events = new Inlet(downstream, this, 0);
    this.alarm = new Alarm(scheduler, () => {
      this.commentDue = true;
      this.wake();
    });
  }

  pull(): Uint8Array | Empty {
    const event = this.events.poll();
    // Behind a live source this is called without demand too.
    if (event === EMPTY && !(this.commentDue && this.puller.requested > 0 && !this.events.finished)) return EMPTY;
    this.restartAlarm();
    return this.encoder.encode(event === EMPTY ? ':\n\n' : format(event));
  }

  liveSource(): string | undefined {
    return this.events.liveSource();
  }

  settle(): void {
    if (this.events.finished) this.puller.end(this.ending);
  }

  release(): void {
    this.alarm.clear();
    this.events.cancel();
  }

  wake(): void {
    this.puller.drain();
  }

  inletError(error: unknown): void {
    this.ending = error;
  }

  restartAlarm(): void {
    this.commentDue = false;
    if (this.keepAlive !== Infinity && !this.puller.done) this.alarm.set(this.keepAlive);
  }
}

function format(item: ServerEventInit): string {
  if (typeof item !== 'object' || !item) throw refusal('each item', 'an object such as { data }', item);
  const { data, event, id, retry } = item;
  if (typeof data !== 'string') throw refusal('data', 'a string', data);
  let text = '';
  if (event !== undefined) {
    if (typeof event !== 'string' || /[\r\n]/.test(event)) throw refusal('event', 'a string with no line break', event);
    text += `event: ${event}\n`;
  }
  if (id !== undefined) {
    const valid = typeof id === 'string' ? !/[\r\n\0]/.test(id) : Number.isFinite(id);
    if (!valid) throw refusal('id', 'a number, or a string with no line break or NUL', id);
    text += `id: ${id}\n`;
  }
  if (retry !== undefined) {
    if (!Number.isSafeInteger(retry) || retry < 0) throw refusal('retry', 'a whole number of milliseconds', retry);
    text += `retry: ${retry}\n`;
  }
  return `${text}data: ${data.replace(/\r\n?|\n/g, '\ndata: ')}\n\n`;
}

function refusal(name: string, expected: string, value: unknown): Error {
  return invalidArgument('encodeServerEvents', name, expected, value);
}
