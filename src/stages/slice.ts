import { addDemand } from '../protocol/demand.js';
import type { Flowable } from '../flowable/flowable.js';
import { compiler, type Rule } from './rule.js';
import type { Sink, Stage, Upstream } from './stage.js';
import { Step } from './step.js';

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

/** What a slice is emitted through: a drain that is busy, or the slice's own subscription. */
export interface SliceEmitter {
  readonly downstream: Sink<never>;
  requested: number;
  readonly missed: boolean;
}

/** Emits a slice from `index` until the demand is used up or `emitter.missed` is set, and returns the next index. */
export function emitSlice(emitter: SliceEmitter, slice: Slice, index: number): number {
  return compiler.emitSlice ? compiler.emitSlice(emitter, slice, index) : emitUpTo(emitter, slice, index, Infinity);
}

/** `emitSlice` without the compiler. It also stops at index `limit`. */
export function emitUpTo(emitter: SliceEmitter, slice: Slice, index: number, limit: number): number {
  const items = slice.items;
  const end = items === undefined ? Math.min(slice.end, limit) : limit;
  const first = emitter.downstream as Stage;
  const counted = emitter.requested !== Infinity;
  if (first.behavior.fusedLoop) return first.behavior.fusedLoop(emitter, items, index, end);
  while (!emitter.missed && index < end && (items === undefined || index < items.length)) {
    if (counted && emitter.requested <= 0) break;
    const value = items === undefined ? index : items[index];
    index++;
    if (first.onNext(value) !== false && counted) emitter.requested--;
  }
  return index;
}

export class SliceSubscription<T> implements Upstream<T>, SliceEmitter {
  readonly conditional = true;
  requested = 0;
  /** Cancelled or fused: there is nothing to push. */
  missed = false;
  private busy = true;

  constructor(
    readonly downstream: Sink<T>,
    readonly slice: Slice<T>,
    public index: number,
  ) {}

  request(n: number): void {
    this.requested = addDemand(this.requested, n);
    if (!this.busy) this.run();
  }

  cancel(): void {
    this.missed = true;
  }

  run(): void {
    this.busy = true;
    const index = emitSlice(this, this.slice, this.index);
    if (this.missed) return;
    this.index = index;
    if (index < endOf(this.slice)) this.busy = false;
    else this.downstream.onComplete();
  }
}

/**
 * Attaches an inner stream's stage. With `direct`, the stage has nothing to do for items that come before this returns,
 * so a slice carries them straight past it.
 */
export function attachInner<A, S>(source: Flowable<unknown>, inner: Stage<A, S>, direct: boolean): void {
  if (direct) inner.step = Step.PASS;
  source.attach(inner);
  inner.step = Step.CALL;
}

/** The rule of a stage that {@link attachInner} attaches. */
export function directInnerRule(behavior: object): Rule {
  return {
    name: 'inner stream',
    behavior,
    passive: true,
    callbacks: () => [],
    applies: (stage) => stage.step === Step.PASS,
    guard: (step) => `${step.stage}.step === ${Step.PASS}`,
    item: (step) => step.next(),
  };
}
