import { addDemand } from './demand.js';
import type { Drain } from './drain.js';
import type { Flowable } from './flowable.js';
import { NONE, SYNC, type FusionMode } from './fusion.js';
import type { Sink, Upstream } from './stage.js';

/** The items of an array, or else the integers from `start` up to `end`. An array's length is read as it goes. */
export interface Slice<T = unknown> {
  readonly items: ArrayLike<T> | undefined;
  readonly start: number;
  readonly end: number;
}

export function endOf(slice: Slice): number {
  return slice.items === undefined ? slice.end : slice.items.length;
}

/** Starts a stream whose `data` is a slice. The flattening operators know it, and skip the subscription. */
export function attachSlice<T>(this: Flowable<T>, sink: Sink<T>): void {
  const slice = this.data as Slice<T>;
  resumeSlice(slice, slice.start, sink);
}

/** Subscribes a sink to a slice from `index` on. */
export function resumeSlice<T>(slice: Slice<T>, index: number, sink: Sink<T>): void {
  const subscription = new SliceSubscription(sink, slice, index);
  sink.onSubscribe(subscription);
  subscription.run();
}

/**
 * Emits a slice from a busy drain until the demand is used up or the drain is re-entered, and returns the next index.
 * It does not share the subscription's loop: V8 inlines a call only while that line has seen a single `onNext`.
 */
export function emitSlice<T>(drain: Drain<T>, slice: Slice<T>): number {
  const { items, end } = slice;
  const downstream = drain.downstream;
  let index = slice.start;
  const counted = drain.requested !== Infinity;
  while (index < (items === undefined ? end : items.length) && !drain.missed) {
    if (counted && drain.requested === 0) break;
    const value = items === undefined ? (index as T) : (items[index] as T);
    index++;
    if (downstream.onNext(value) !== false && counted) drain.requested--;
  }
  return index;
}

class SliceSubscription<T> implements Upstream<T> {
  readonly conditional = true;
  private requested = 0;
  /** Cancelled, complete or fused: there is nothing to push. */
  private stopped = false;
  private running = true;

  constructor(
    private readonly downstream: Sink<T>,
    private readonly slice: Slice<T>,
    private index: number,
  ) {}

  request(n: number): void {
    this.requested = addDemand(this.requested, n);
    if (!this.running) this.run();
  }

  cancel(): void {
    this.stopped = true;
  }

  run(): void {
    const { items, end } = this.slice;
    const downstream = this.downstream;
    const counted = this.requested !== Infinity;
    let index = this.index;
    this.running = true;
    while (!this.stopped && index < (items === undefined ? end : items.length)) {
      if (counted && this.requested === 0) {
        this.index = index;
        this.running = false;
        return;
      }
      const value = items === undefined ? (index as T) : (items[index] as T);
      index++;
      if (downstream.onNext(value) !== false && counted) this.requested--;
    }
    if (!this.stopped) downstream.onComplete();
  }

  requestFusion(modes: number): FusionMode {
    if ((modes & SYNC) === 0) return NONE;
    this.stopped = true;
    return SYNC;
  }

  poll<E>(ifEmpty: E): T | E {
    if (this.isEmpty()) return ifEmpty;
    const items = this.slice.items;
    return (items === undefined ? this.index++ : items[this.index++]) as T;
  }

  isEmpty(): boolean {
    return this.index >= endOf(this.slice);
  }
}
