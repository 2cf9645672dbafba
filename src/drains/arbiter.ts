import { addDemand } from '../protocol/demand.js';
import { Drain } from './drain.js';
import type { Flowable } from '../flowable/flowable.js';
import type { FailureBox } from '../stages/cleanup.js';
import { attachScalar } from '../stages/scalar.js';
import { attachInner, attachSlice, emitSlice, endOf, resumeSlice, type Slice } from '../stages/slice.js';
import { behavior, Stage, type Receipt, type Sink } from '../stages/stage.js';

/** Decides what an {@link SubscriptionArbiter} runs. */
export interface Plan<T> {
  /**
   * Called whenever no source is running: at the start, after each source, and on any `drain`. Returns the next
   * source, or nothing, to wait or after ending the arbiter. A throw fails the stream.
   */
  advance(): Flowable<T> | undefined;
  /** Called after a pass that leaves a source running. */
  waiting?(): void;
  /** The running source failed. Unless this ends the arbiter, `advance` follows. */
  innerError(error: unknown): void;
  /** Called once: on cancel, or before the terminal signal. */
  release(): void;
}

/** Runs one source at a time at constant stack depth, and carries unmet demand from each to the next. */
export class SubscriptionArbiter<T> extends Drain<T> {
  readonly conditional = true;
  /** A source is running. */
  active = false;
  private current: Sink<T> | undefined = undefined;

  constructor(
    downstream: Sink<T>,
    private readonly plan: Plan<T>,
  ) {
    super(downstream);
  }

  override request(n: number): void {
    if (this.current === undefined) return super.request(n);
    this.requested = addDemand(this.requested, n);
    this.current.request(n);
  }

  /** Cancels the running source. `advance` is called at the next `drain`. */
  abandon(): void {
    const current = this.current;
    this.current = undefined;
    this.active = false;
    this.missed = true;
    current?.cancel();
  }

  innerError(error: unknown): void {
    this.abandon();
    // Held busy, so that nothing the plan calls can start the next source before the plan knows of the error.
    const busy = this.busy;
    this.busy = true;
    this.plan.innerError(error);
    this.busy = busy;
    this.drain();
  }

  innerComplete(): void {
    this.current = undefined;
    this.active = false;
    this.drain();
  }

  protected pass(): void {
    try {
      while (!this.active && !this.done) {
        const source = this.plan.advance();
        if (source === undefined || this.done) return;
        this.run(source);
      }
      if (!this.done) this.plan.waiting?.();
    } catch (error) {
      this.fail(error);
    }
  }

  protected release(): void {
    this.abandon();
    this.plan.release();
  }

  private run(source: Flowable<T>): void {
    this.active = true;
    if (source.attach === attachScalar && this.requested > 0) {
      if (this.downstream.onNext(source.data as T) !== false) this.requested--;
      this.active = false;
    } else if (source.attach === attachSlice) {
      const slice = source.data as Slice<T>;
      this.missed = false;
      const index = emitSlice(this, slice, slice.start);
      if (this.active && index < endOf(slice)) resumeSlice(slice, index, this.follow());
      else this.active = false;
    } else attachInner(source, this.follow(), this.requested === Infinity);
  }

  private follow(): Stage<SubscriptionArbiter<unknown>, FailureBox[] | undefined> {
    return (this.current = new Stage(
      this.downstream as Sink<unknown>,
      following,
      this as SubscriptionArbiter<unknown>,
    ));
  }
}

const MOST_BOXES = 16;

const following = /* @__PURE__ */ behavior<SubscriptionArbiter<unknown>, FailureBox[] | undefined>({
  conditional: true,
  onNext(value): Receipt {
    if (this.done) return;
    const arbiter = this.arg;
    const nested = arbiter.busy;
    arbiter.busy = true;
    const dropped = this.downstream.onNext(value) === false;
    if (!dropped) arbiter.requested--;
    arbiter.busy = nested;
    if (!nested && arbiter.missed) arbiter.drain();
    if (dropped) return this.drop();
  },
  start(stage): void {
    if (stage.arg.requested > 0) stage.request(stage.arg.requested);
  },
  failure(stage, box): void {
    // Only the latest few can belong to the cancel that an error brings.
    stage.state = [...(stage.state?.slice(-MOST_BOXES) ?? []), box];
  },
  error(stage, error): void {
    for (const box of stage.state ?? []) if (!('error' in box)) box.error = error;
    stage.arg.innerError(error);
  },
  complete: (stage) => stage.arg.innerComplete(),
});
