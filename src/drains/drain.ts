import { addDemand } from '../protocol/demand.js';
import { reportUndeliverable } from '../errors/report.js';
import { COMPLETE, EMPTY } from '../protocol/sentinels.js';
import { IDLE, NO_SINK, type Sink, type Upstream } from '../stages/stage.js';

/**
 * The drain loop, with the demand and the terminal signal that go with it. Any call out may come back in; a nested
 * call only marks work as missed, and the outermost one does it.
 *
 * Four classes extend it: Outlet, PullDrain, SubscriptionArbiter and flatMap's MergeDrain. Operators own one of those
 * rather than add a fifth, because V8 keeps these methods fast for four shapes at most.
 */
export abstract class Drain<T> implements Upstream {
  /** Below zero, it counts the items of a live source that were sent beyond the demand. */
  requested = 0;
  /** Ended or cancelled. */
  done = false;
  /** The loop or a signal is running. It starts true, so that nothing is sent before `open` returns. */
  busy = true;
  missed = false;
  private ending: unknown = EMPTY;

  constructor(public downstream: Sink<T>) {}

  /** Does all the work that can be done now. */
  protected abstract pass(): void;

  /** Lets go of everything upstream. It runs once: on cancel, or before the terminal signal. */
  protected abstract release(): void;

  /** Gives the downstream its subscription, and runs the loop for the first time. */
  open(): void {
    this.downstream.onSubscribe(this);
    this.busy = false;
    this.drain();
  }

  request(n: number): void {
    const starved = this.requested <= 0;
    this.requested = addDemand(this.requested, n);
    if (starved) this.drain();
  }

  cancel(): void {
    if (this.done) return;
    this.done = this.missed = true;
    this.release();
    // A promise that never settles, or a producer, may hold this drain for good.
    this.downstream = NO_SINK;
  }

  drain(): void {
    this.missed = true;
    if (this.busy) return;
    this.busy = true;
    while (this.missed) {
      this.missed = false;
      if (!this.done) this.pass();
    }
    const signal = this.ending;
    this.ending = EMPTY;
    if (signal === COMPLETE) this.downstream.onComplete();
    else if (signal !== EMPTY) this.downstream.onError(signal);
    this.busy = false;
  }

  /** Ends now, with `COMPLETE` or an error, ahead of anything queued. It is safe to call from anywhere. */
  end(signal: unknown): void {
    if (this.done) return signal === COMPLETE ? undefined : reportUndeliverable(signal);
    this.done = true;
    this.release();
    this.ending = signal;
    this.drain();
  }

  complete(): void {
    this.end(COMPLETE);
  }

  fail(error: unknown): void {
    this.end(error);
  }
}

/**
 * Stands for an inner stream that runs with no subscription, when its drain is asked for a live source. It can wait,
 * unless the demand is unbounded: then it is as live as the outer source.
 */
export function unsubscribed(drain: { requested: number }): Upstream | undefined {
  return drain.requested === Infinity ? undefined : IDLE;
}
