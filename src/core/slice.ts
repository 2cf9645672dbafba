import { addDemand } from './demand.js';
import type { Flowable } from './flowable.js';
import { NONE, SYNC, type FusionMode } from './fusion.js';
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
interface Gate {
  readonly downstream: Sink<never>;
  requested: number;
  readonly missed: boolean;
}

/**
 * Emits a slice from `index` until the demand is used up or `gate.missed` is set, and returns the next index. Each item
 * is carried through the simple stages below by this one loop.
 */
export function emitSlice(gate: Gate, { items, end }: Slice, index: number): number {
  const first = gate.downstream as Stage<Callback & number, { value: unknown }>;
  const counted = gate.requested !== Infinity;
  let stage = first;
  try {
    each: while (!gate.missed && index < (items === undefined ? end : items.length)) {
      if (counted && gate.requested === 0) break;
      let value = items === undefined ? index : items[index];
      index++;
      stage = first;
      // The build repeats this body: V8 inlines a callback only at a line that has called no other.
      unrolled: for (;;) {
        const { step, arg } = stage;
        if (step === Step.MAP) value = arg(value, stage.index++);
        else if (step === Step.FILTER) {
          if (!arg(value, stage.index++)) {
            if (counted && stage.drop() !== false) break unrolled;
            continue each;
          }
        } else if (step === Step.FOLD) {
          const state = stage.state;
          state.value = arg(state.value, value);
          break unrolled;
        } else if (step === Step.SCAN) value = stage.state = arg(stage.state, value) as never;
        else if (step === Step.COUNT && stage.index + 1 < arg) stage.index++;
        else if (step !== Step.PASS) {
          if (stage.onNext(value) !== false) break unrolled;
          continue each;
        }
        if (gate.missed && stage.done) break unrolled;
        stage = stage.downstream as typeof first;
      }
      if (counted) gate.requested--;
    }
  } catch (error) {
    stage.fail(error);
  }
  return index;
}

type Callback = (first: unknown, second: unknown) => unknown;

class SliceSubscription<T> implements Upstream<T>, Gate {
  readonly conditional = true;
  requested = 0;
  /** Cancelled or fused: there is nothing to push. */
  missed = false;
  private busy = true;

  constructor(
    readonly downstream: Sink<T>,
    private readonly slice: Slice<T>,
    private index: number,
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

  requestFusion(modes: number): FusionMode {
    if ((modes & SYNC) === 0) return NONE;
    this.missed = true;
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

/**
 * Attaches an inner stream's stage. With `direct`, the stage has nothing to do for items that come before this returns,
 * so a slice carries them straight past it.
 */
export function attachInner<A, S>(source: Flowable<unknown>, inner: Stage<A, S>, direct: boolean): void {
  if (direct) inner.step = Step.PASS;
  source.attach(inner);
  inner.step = Step.CALL;
}
