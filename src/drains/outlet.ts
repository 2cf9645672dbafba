import { SpscLinkedArrayQueue } from '../queues/spsc-linked-array-queue.js';
import { addDemand, DEFAULT_CAPACITY } from '../protocol/demand.js';
import { Drain } from './drain.js';
import { MissingBackpressureError, overflowMessage } from '../errors/errors.js';
import type { FusedQueue } from '../fusion/fuse.js';
import { ASYNC, type FusionMode } from '../protocol/fusion.js';
import { reportUndeliverable } from '../errors/report.js';
import { COMPLETE, EMPTY } from '../protocol/sentinels.js';
import type { Sink } from '../stages/stage.js';

/** What feeds an {@link Outlet}. */
export interface Producer {
  /** Hears of new demand. Never nested in itself or in a signal to the downstream. */
  onRequest?(n: number): void;
  /** Called once, when the outlet stops taking items: on cancel, on overflow, or before a terminal signal. */
  stop(): void;
}

/** What an outlet does with items that nobody has requested. */
export interface Overflow<T> {
  /** How many it holds. */
  readonly capacity: number;
  /** Deals with one more: returns true when it made room or dropped the item, false to fail. It may throw. */
  readonly onFull?: ((value: T, queue: SpscLinkedArrayQueue<T>) => boolean) | undefined;
}

const BUFFER = { capacity: DEFAULT_CAPACITY };

/**
 * The overflow mechanism: takes pushed signals at any time, even nested ones, and delivers them in order and under
 * demand. `onError` and `onComplete` wait behind the queued items; `fail` and `complete` go ahead of them.
 *
 * To buffer before there is a subscriber, build it on `NO_SINK`, then set `downstream` and `open` it.
 */
export class Outlet<T> extends Drain<T> {
  /** It takes no more items. */
  closed = false;
  queue: SpscLinkedArrayQueue<T> | undefined = undefined;
  private last: unknown = EMPTY;
  /** The downstream reads the queue, and takes `onNext` as a wake-up. */
  fused = false;
  private unreported = 0;
  private reporting = false;

  constructor(
    downstream: Sink<T>,
    private readonly name: string,
    private readonly producer: Producer,
    private readonly overflow: Overflow<T> = BUFFER,
  ) {
    super(downstream);
  }

  /** Demand that no queued item will use. Below zero, it counts the items that wait for demand. */
  get credit(): number {
    return this.requested - (this.queue?.size ?? 0);
  }

  onNext(value: T): void {
    if (this.closed) return;
    if (this.busy || this.requested === 0 || this.fused) return this.enqueue(value);
    this.busy = true;
    this.requested--;
    this.downstream.onNext(value);
    this.busy = false;
    if (this.missed) this.drain();
  }

  onError(error: unknown): void {
    if (this.closed) return reportUndeliverable(error);
    this.close();
    this.last = error;
    this.drain();
  }

  onComplete(): void {
    if (!this.closed) this.onError(COMPLETE);
  }

  override request(n: number): void {
    if (this.done) return;
    this.requested = addDemand(this.requested, n);
    this.unreported = addDemand(this.unreported, n);
    this.drain();
  }

  /** Tells the producer of all unmet demand, as if it were new. */
  reportAgain(): void {
    this.unreported = Math.max(0, this.credit);
    this.drain();
  }

  override cancel(): void {
    this.queue = undefined;
    super.cancel();
  }

  override drain(): void {
    super.drain();
    if (this.busy || this.reporting) return;
    this.reporting = true;
    for (let n; (n = this.unreported) > 0 && !this.closed;) {
      this.unreported = 0;
      this.producer.onRequest?.(n);
    }
    this.reporting = false;
  }

  /** A fused consumer reads this queue in place of its own. It sees only requested items, so nothing else changes. */
  lendQueue(modes: number): FusedQueue<T> | undefined {
    this.fused = (modes & ASYNC) !== 0 && !this.overflow.onFull;
    return this.fused ? this : undefined;
  }

  get mode(): FusionMode {
    return ASYNC;
  }

  poll<E>(ifEmpty: E): T | E {
    if (this.isEmpty()) return ifEmpty;
    this.requested--;
    return this.queue!.poll() as T;
  }

  isEmpty(): boolean {
    return this.requested === 0 || !this.queue?.size;
  }

  protected pass(): void {
    if (!this.fused) while (!this.isEmpty()) this.downstream.onNext(this.poll(EMPTY) as T);
    else if (!this.isEmpty()) this.downstream.onNext(undefined as T);
    if (this.last !== EMPTY && this.credit >= 0 && !this.done) this.end(this.last);
  }

  protected release(): void {
    if (!this.fused) this.queue = undefined;
    this.last = EMPTY;
    this.close();
  }

  private close(): void {
    if (this.closed) return;
    this.closed = true;
    this.producer.stop();
  }

  private enqueue(value: T): void {
    const queue = (this.queue ??= new SpscLinkedArrayQueue());
    const { capacity, onFull } = this.overflow;
    if (this.credit > -capacity) queue.offer(value);
    else {
      try {
        if (!onFull?.(value, queue)) throw new MissingBackpressureError(overflowMessage(this.name, capacity));
      } catch (error) {
        return this.onError(error);
      }
    }
    if (this.requested > 0) this.drain();
  }
}
