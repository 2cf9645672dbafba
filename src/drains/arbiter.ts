import { addDemand } from '../protocol/demand.js';
import type { Rule } from '../stages/rule.js';
import { Drain, unsubscribed } from './drain.js';
import type { Flowable } from '../flowable/flowable.js';
import type { Cleanup, FailureBox } from '../stages/cleanup.js';
import { attachScalar } from '../stages/scalar.js';
import {
  attachInner,
  attachSlice,
  directInnerRule,
  emitSlice,
  endOf,
  resumeSlice,
  type Slice,
} from '../stages/slice.js';
import { behavior, Stage, type Receipt, type Sink, type Upstream } from '../stages/stage.js';
import { admitExcess } from './outlet.js';

/** Decides what an {@link SubscriptionArbiter} runs. */
export interface Plan<T> {
  /** It may go on after an error, and so come back to a source that can be read only once. */
  readonly recovers?: true;
  /**
   * Called whenever no source is running: at the start, after each source, and on any `drain`. Returns the next
   * source, or nothing, to wait or after ending the arbiter. A throw fails the stream.
   */
  advance(): Flowable<T> | undefined;
  /**
   * True if it produces only as fast as it is asked to. While items that a live source sent beyond the demand still
   * wait, `next` does not start.
   */
  paced?(next?: Flowable<T>): boolean;
  /** Answers {@link Upstream.liveSource} while no source can. */
  liveSource?(): string | undefined;
  /** Called when the loop has stopped and no source runs. An item that is requested now can start one at once. */
  idle?(): void;
  /** Called after a pass that leaves a source running. */
  waiting?(): void;
  /** The running source failed, `atOnce` if while it was started. Unless this ends the arbiter, `advance` follows. */
  innerError(error: unknown, atOnce: boolean): void;
  /** Called once: on cancel, or before the terminal signal. */
  release(): void;
}

/** Runs one source at a time at constant stack depth, and carries unmet demand from each to the next. */
export class SubscriptionArbiter<T> extends Drain<T> {
  readonly conditional = true;
  /** A source is running, or waits to. */
  active = false;
  private current: Sink<T> | undefined = undefined;
  /** The same, but it stays when its source has ended. */
  private latest: Upstream | undefined = undefined;
  /** The source that waits for clean-up or for demand. */
  private next: Flowable<T> | undefined = undefined;
  /** What earlier sources sent beyond the demand. New demand covers that first. */
  private owed = 0;
  /** The running clean-up of its sources, each with what ends the wait for it. */
  private cleanups: Map<Promise<void>, () => void> | undefined = undefined;

  constructor(
    downstream: Sink<T>,
    readonly plan: Plan<T>,
  ) {
    super(downstream);
  }

  override request(n: number): void {
    if (this.current === undefined) return super.request(n);
    this.requested = addDemand(this.requested, n);
    const covered = Math.min(n, this.owed);
    this.owed -= covered;
    if (n > covered) this.current.request(n - covered);
  }

  override drain(): void {
    super.drain();
    if (!this.busy && !this.active && !this.done) this.plan.idle?.();
  }

  liveSource(): string | undefined {
    return this.plan.paced?.() ? undefined : (this.latest ?? this.plan).liveSource?.();
  }

  /** Asynchronous clean-up of its sources is running. The next source does not start until that is over. */
  get cleaning(): boolean {
    return this.cleanups !== undefined && this.cleanups.size > 0;
  }

  /** Resolves when the clean-up that is running is over. */
  cleaned(): Promise<unknown> {
    return Promise.all(this.cleanups?.keys() ?? []);
  }

  /** Cancels the running source as `abandon` does, but nobody waits for its clean-up, nor for any before. */
  giveUp(): void {
    this.abandon();
    this.cleanups?.forEach((stopWaiting) => stopWaiting());
  }

  /** Notes a source's clean-up, and returns it as the downstream is to see it. */
  track({ finished, awaited }: Cleanup): Cleanup {
    const cleanups = (this.cleanups ??= new Map());
    let resolve: () => void;
    const over = new Promise<void>((given) => (resolve = given));
    const stopWaiting = (): void => {
      cleanups.delete(over);
      resolve();
    };
    cleanups.set(over, stopWaiting);
    void awaited.then(() => {
      stopWaiting();
      this.drain();
    });
    return { finished, awaited: over };
  }

  /** Cancels the running source. `advance` is called at the next `drain`. */
  abandon(): void {
    const current = this.current;
    this.current = this.next = undefined;
    this.active = false;
    this.missed = true;
    current?.cancel();
  }

  innerError(error: unknown): void {
    this.abandon();
    // Held busy, so that nothing the plan calls can start the next source before the plan knows of the error.
    const busy = this.busy;
    this.busy = true;
    this.plan.innerError(error, busy);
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
      while ((!this.active || this.next) && !this.done) {
        const source = this.next ?? this.plan.advance();
        if (source === undefined || this.done) return;
        this.active = true;
        this.next = this.cleaning || (this.requested < 0 && this.plan.paced?.(source)) ? source : undefined;
        if (this.next) break;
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
    this.latest = unsubscribed(this);
    if (source.start === attachScalar && this.requested > 0) {
      if (this.downstream.onNext(source.data as T) !== false) this.requested--;
      this.active = false;
    } else if (source.start === attachSlice) {
      const slice = source.data as Slice<T>;
      this.missed = false;
      const index = emitSlice(this, slice, slice.start);
      if (this.active && index < endOf(slice)) resumeSlice(slice, index, this.follow());
      else this.active = false;
    } else attachInner(source, this.follow(), this.requested === Infinity);
  }

  private follow(): Stage<SubscriptionArbiter<unknown>, FailureBox | undefined> {
    this.owed = Math.max(0, -this.requested);
    return (this.latest = this.current =
      new Stage(this.downstream as Sink<unknown>, following, this as SubscriptionArbiter<unknown>));
  }
}

const following = /* @__PURE__ */ behavior<SubscriptionArbiter<unknown>, FailureBox | undefined>({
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
  excess(stage, excess): boolean {
    admitExcess(stage.arg, excess);
    stage.downstream = stage.arg.downstream;
    return true;
  },
  cleanup: (stage, cleanup) => stage.arg.track(cleanup),
  failure: (stage) => stage.arg.plan.recovers && (stage.state ??= {}),
  error(stage, error): void {
    if (stage.state) stage.state.error = error;
    stage.arg.innerError(error);
  },
  complete: (stage) => stage.arg.innerComplete(),
});

export const followingRule: Rule = /* @__PURE__ */ directInnerRule(following);
