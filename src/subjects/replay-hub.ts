import { addDemand } from '../core/demand.js';
import type { Overflow } from '../core/outlet.js';
import type { Subscription } from '../core/protocol.js';
import { EMPTY, type Empty } from '../core/sentinels.js';
import { IDLE, type Sink } from '../core/stage.js';
import { expressSink, sendExpress } from './express.js';
import { Hub } from './hub.js';
import type { ReplayBuffer } from './replay-buffer.js';
import { Seat } from './roster.js';

/** How much a replay asks of its source: all at once, or what its fastest subscriber wants. */
export type Appetite = 'everything' | 'on demand';

/**
 * A hub with a memory. Subscribers read the one buffer, each at its own position; only an item that is evicted unread
 * is copied to the reader's overflow buffer.
 */
export class ReplayHub<T> extends Hub<T> {
  private upstream: Subscription = IDLE;
  /** The position up to which items are wanted. */
  private wanted: number;
  /** A bounded replay reads by itself until someone subscribes. Otherwise the first would get stale items. */
  private unattended: boolean;

  constructor(
    name: string,
    readonly buffer: ReplayBuffer<T>,
    private readonly appetite: Appetite,
    overflow?: Overflow<T>,
  ) {
    super(name, overflow);
    this.wanted = appetite === 'everything' ? Infinity : 0;
    this.unattended = appetite === 'on demand' && buffer.isBounded;
  }

  get latest(): T | Empty {
    const buffer = this.buffer;
    if (this.queued !== EMPTY) return this.queued;
    buffer.expire();
    return buffer.start < buffer.end ? buffer.at(buffer.end - 1) : EMPTY;
  }

  override attach(sink: Sink<T>): void {
    this.unattended = false;
    this.evict();
    const reader = new Reader(this, sink);
    this.roster.join(reader);
    reader.out.open();
    if (this.ended) reader.end();
  }

  override onSubscribe(upstream: Subscription): void {
    if (this.appetite === 'everything') return super.onSubscribe(upstream);
    this.upstream = upstream;
    if (this.unattended) this.want(1);
    else if (this.wanted > 0) upstream.request(this.wanted);
  }

  /** Asks the source for the items before `position`. */
  want(position: number): void {
    if (position <= this.wanted) return;
    const more = position - this.wanted;
    this.wanted = position;
    this.upstream.request(more);
  }

  protected override deliver(value: T): void {
    const buffer = this.buffer;
    buffer.add(value);
    const start = buffer.start;
    this.roster.send(value);
    if (buffer.holdsBefore(start)) buffer.releaseBefore(start);
    if (this.unattended) this.want(buffer.end + 1);
  }

  private evict(): void {
    const { buffer, roster } = this;
    buffer.expire();
    const start = buffer.start;
    if (roster.sending || !buffer.holdsBefore(start)) return;
    roster.forEach((seat) => (seat as Reader<T>).read());
    buffer.releaseBefore(start);
  }
}

class Reader<T> extends Seat<T> {
  /** The next item to read; `Infinity` once the roster sends items straight to the sink. */
  private position: number;

  constructor(
    private readonly hub: ReplayHub<T>,
    sink: Sink<T>,
  ) {
    super(hub.roster, sink);
    this.position = hub.buffer.start;
  }

  override offer(): void {
    this.read();
    this.goLive();
  }

  override end(): void {
    this.read();
  }

  override onRequest(): void {
    this.read();
    if (this.out.credit > 0 && !this.out.closed) this.hub.want(addDemand(this.position, this.out.credit));
    // An item that is being sent has just been read from the buffer, and must not come again.
    if (!this.roster.sending) this.goLive();
  }

  /** Takes the items that are requested or about to be evicted, and then the terminal signal. */
  read(): void {
    const { out, hub } = this;
    const buffer = hub.buffer;
    const sink = expressSink(out);
    if (sink) this.rush(sink);
    while (this.position < buffer.end && !out.closed && (out.credit > 0 || this.position < buffer.start)) {
      out.onNext(buffer.at(this.position++));
    }
    if (hub.ended && this.position >= buffer.end) super.end(hub.ending);
  }

  /** Reads past the outlet, until a callback gives the outlet something to do. */
  private rush(sink: Sink<T>): void {
    const out = this.out;
    const buffer = this.hub.buffer;
    out.busy = true;
    while (this.position < buffer.end && !out.missed) sendExpress(sink, buffer.at(this.position++));
    out.busy = false;
    if (out.missed) out.drain();
  }

  private goLive(): void {
    if (this.position === this.hub.buffer.end && this.roster.bypass(this)) this.position = Infinity;
  }
}
