import { emitSlice, type SliceEmitter } from '../stages/slice.js';
import { addDemand, DEFAULT_CAPACITY, DEFAULT_PREFETCH } from '../protocol/demand.js';
import type { Overflow } from '../drains/outlet.js';
import type { Subscription } from '../protocol/protocol.js';
import { EMPTY, type Empty } from '../protocol/sentinels.js';
import { IDLE, type Sink, type Upstream } from '../stages/stage.js';
import { directSink, sendDirect } from './direct.js';
import { Multicaster } from './multicaster.js';
import type { ReplayBuffer } from './replay-buffer.js';
import { MulticastSubscription } from './subscriber-list.js';

/** How much a replay asks of its source: all at once, or what its fastest subscriber wants. */
export type ReadPolicy = 'everything' | 'on demand';

/**
 * A multicaster with a memory. Subscribers read the one buffer, each at its own position; only an item that is evicted unread
 * is copied to the reader's overflow buffer.
 */
export class ReplayMulticaster<T> extends Multicaster<T> {
  private upstream: Upstream = IDLE;
  /** The position up to which items are wanted. */
  private wanted: number;
  /** A bounded replay reads by itself until someone subscribes. Otherwise the first would get stale items. */
  private unattended: boolean;

  constructor(
    name: string,
    readonly buffer: ReplayBuffer<T>,
    private readonly readPolicy: ReadPolicy,
    overflow?: Overflow<T>,
  ) {
    super(name, overflow);
    this.wanted = readPolicy === 'everything' ? Infinity : 0;
    this.unattended = readPolicy === 'on demand' && buffer.isBounded;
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
    this.subscribers.join(reader);
    this.subscribers.open(reader);
    reader.read();
  }

  override onSubscribe(upstream: Subscription): void {
    this.upstream = upstream;
    if (this.readPolicy === 'everything') super.onSubscribe(upstream);
    else if (this.unattended) this.want(1);
    else if (this.wanted > 0) upstream.request(this.wanted);
  }

  /** Its name, if it is a subject or its source is live. */
  liveSource(): string | undefined {
    return this.subscribers.overflow?.live || this.upstream.liveSource?.() !== undefined ? this.name : undefined;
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
    this.subscribers.send(value);
    if (buffer.holdsBefore(start)) buffer.releaseBefore(start);
    if (this.unattended) this.want(buffer.end + 1);
  }

  private evict(): void {
    const { buffer, subscribers } = this;
    buffer.expire();
    const start = buffer.start;
    if (subscribers.sending || !buffer.holdsBefore(start)) return;
    subscribers.forEach((member) => (member as Reader<T>).read());
    buffer.releaseBefore(start);
  }
}

/** A long history is sent as copied arrays, which have the fast loops. */
const SHORTEST_COPY = 64;
const LONGEST_COPY = 1024;

/** Only the end of the subscription stops a copy: whatever else reaches the outlet meanwhile comes after it. */
class HistoryEmitter implements SliceEmitter {
  requested = Infinity;

  constructor(
    readonly downstream: Sink<never>,
    private readonly out: { readonly done: boolean },
  ) {}

  get missed(): boolean {
    return this.out.done;
  }
}

class Reader<T> extends MulticastSubscription<T> {
  /** The next item to read; `Infinity` once the list sends items straight to the sink. */
  private position: number;

  constructor(
    private readonly multicaster: ReplayMulticaster<T>,
    sink: Sink<T>,
  ) {
    super(multicaster.subscribers, sink);
    this.position = multicaster.buffer.start;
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
    if (!this.out.closed) this.multicaster.want(addDemand(this.position, this.out.credit));
    // An item that is being sent has just been read from the buffer, and must not come again.
    if (!this.subscribers.sending) this.goLive();
  }

  /** Takes the items that are requested or about to be evicted, and then the terminal signal. */
  read(): void {
    const { out, multicaster } = this;
    const buffer = multicaster.buffer;
    const sink = directSink(out);
    if (sink) this.readDirect(sink);
    while (this.position < buffer.end && !out.closed) {
      if (out.credit <= 0 && this.position >= buffer.start && !this.runsAhead()) break;
      out.onNext(buffer.at(this.position++));
    }
    if (multicaster.ended && this.position >= buffer.end) super.end(multicaster.ending);
  }

  /** A long history can wait for demand; only a reader that has nearly caught up is live. */
  liveSource(): string | undefined {
    const { multicaster, position } = this;
    return multicaster.buffer.end - position <= DEFAULT_PREFETCH ? multicaster.liveSource() : undefined;
  }

  private runsAhead(): boolean {
    const out = this.out;
    return out.credit > -DEFAULT_CAPACITY && !out.busy && out.runsAhead();
  }

  /** Reads past the outlet, until a callback gives the outlet something to do. */
  private readDirect(sink: Sink<T>): void {
    const out = this.out;
    const buffer = this.multicaster.buffer;
    out.busy = true;
    while (buffer.end - this.position >= SHORTEST_COPY && !out.missed) {
      const items = buffer.slice(this.position, Math.min(buffer.end, this.position + LONGEST_COPY));
      this.position += items.length;
      emitSlice(new HistoryEmitter(sink, out), { items, start: 0, end: 0 }, 0);
    }
    while (this.position < buffer.end && !out.missed) sendDirect(sink, buffer.at(this.position++));
    out.busy = false;
    if (out.missed) out.drain();
  }

  private goLive(): void {
    if (this.position === this.multicaster.buffer.end && this.subscribers.bypass(this)) this.position = Infinity;
  }
}
