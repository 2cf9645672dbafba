import { SpscLinkedArrayQueue } from '../queues/spsc-linked-array-queue.js';
import { refillSize } from '../protocol/demand.js';
import type { Flowable } from '../flowable/flowable.js';
import { discarderOf, discardQueue } from '../stages/discard.js';
import { fuse, type FusedQueue } from './fuse.js';
import { ASYNC, BOUNDARY, NONE, SYNC, type FusionMode } from '../protocol/fusion.js';
import { reportUndeliverable } from '../errors/report.js';
import { EMPTY, type Empty } from '../protocol/sentinels.js';
import { behavior, Stage, type Sink, type Upstream } from '../stages/stage.js';

/** What reads from an {@link Inlet}. */
export interface InletOwner {
  /** There may be an item to poll, or the source has ended. */
  wake(): void;
  /** The source failed. The items before the error can still be polled, and `wake` follows. */
  inletError(error: unknown): void;
}

type Queue<T> = Omit<FusedQueue<T>, 'mode'>;

/**
 * Turns a stream into something to poll: `connect` it to the source. It reads `prefetch` items ahead; with 0, a
 * poll that finds nothing requests one item. It fuses where that cannot be seen: a source that runs user code is polled
 * only when there is no prefetch, because the code then runs exactly when it would have.
 */
export class Inlet<T> {
  readonly sink: Sink<T>;
  /** The source has ended, or was cancelled. */
  private ended = false;
  private mode: FusionMode = NONE;
  private queue: Queue<T> | undefined = undefined;
  private readonly refill: number;
  private consumed = 0;
  /** With no prefetch: an item is on its way, or there is no source to ask yet. */
  private asked = true;

  constructor(
    /** The operator's subscriber. */
    downstream: Sink<never>,
    private readonly owner: InletOwner,
    private readonly prefetch: number,
  ) {
    this.sink = new Stage(downstream as Sink<unknown>, filling, this as Inlet<unknown>);
    this.refill = refillSize(prefetch);
  }

  /** The source has ended, and every item has been polled. */
  get finished(): boolean {
    return (this.ended || this.mode === SYNC) && !this.ready;
  }

  /** An item is waiting. Without a prefetch, ask `poll` instead. */
  get ready(): boolean {
    return this.queue !== undefined && !this.queue.isEmpty();
  }

  /** Subscribes, unless already cancelled, and wakes the owner. Until then, polls find nothing. */
  connect(source: Flowable<T>, attach?: (source: Flowable<T>, sink: Sink<T>) => void): void {
    if (this.ended) return;
    if (attach) attach(source, this.sink);
    else source.attach(this.sink);
    this.owner.wake();
  }

  /** Returns the next item, or `EMPTY`. Never throws. */
  poll(): T | Empty {
    if (this.mode === SYNC) return this.pollFused();
    if (this.prefetch === 0 && !this.asked && !this.ended) {
      this.asked = true;
      this.sink.request(1);
    }
    const value = this.queue === undefined ? EMPTY : this.queue.poll(EMPTY);
    if (value === EMPTY) return EMPTY;
    this.asked = false;
    if (++this.consumed === this.refill) {
      this.consumed = 0;
      if (!this.ended) this.sink.request(this.refill);
    }
    return value;
  }

  /** Cancels the source and drops what is queued. */
  cancel(): void {
    const { queue, mode } = this;
    this.ended = true;
    this.mode = NONE;
    this.queue = undefined;
    this.sink.cancel();
    if (mode === NONE) discardQueue(this.sink, queue as SpscLinkedArrayQueue<T> | undefined);
  }

  liveSource(): string | undefined {
    return this.sink.liveSource();
  }

  start(upstream: Upstream<T>): void {
    // Fusion would change which items were accepted, and `doOnDiscard` could tell.
    const queue = discarderOf(this.sink)
      ? undefined
      : fuse(upstream, this.prefetch > 0 ? SYNC | ASYNC | BOUNDARY : SYNC);
    this.mode = queue?.mode ?? NONE;
    this.queue = queue;
    if (this.mode === SYNC) return;
    if (this.prefetch > 0) return this.sink.request(this.prefetch);
    // A source that emits as it is subscribed to must find the owner's demand there, or it may drop items.
    this.asked = false;
    this.owner.wake();
  }

  accept(value: T): void {
    if (this.mode === NONE) ((this.queue ??= new SpscLinkedArrayQueue<T>()) as SpscLinkedArrayQueue<T>).offer(value);
    this.owner.wake();
  }

  end(error: unknown): void {
    this.ended = true;
    if (error !== EMPTY) this.owner.inletError(error);
    this.owner.wake();
  }

  private pollFused(): T | Empty {
    try {
      const value = this.queue!.poll(EMPTY);
      if (value === EMPTY) this.cancel();
      return this.ended ? EMPTY : value;
    } catch (error) {
      const cancelled = this.ended;
      this.cancel();
      if (cancelled) reportUndeliverable(error);
      else this.end(error);
      return EMPTY;
    }
  }
}

const filling = /* @__PURE__ */ behavior<Inlet<unknown>>({
  onNext(value): void {
    if (!this.done) this.arg.accept(value);
  },
  start: (stage) => stage.arg.start(stage.upstream),
  error: (stage, error) => stage.arg.end(error),
  complete: (stage) => stage.arg.end(EMPTY),
});
