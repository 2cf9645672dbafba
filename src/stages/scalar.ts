import type { Flowable } from '../flowable/flowable.js';
import { reportUndeliverable } from '../errors/report.js';
import { EMPTY, type Empty } from '../protocol/sentinels.js';
import { discards } from './discard.js';
import { IDLE, type Sink, type Upstream } from './stage.js';

/** The subscription of a stream with at most one item, which it holds until it is requested. */
export class DeferredScalarSubscription<T> implements Upstream {
  /** Ended or cancelled. */
  done = false;
  protected wanted = false;
  private held: T | Empty = EMPTY;

  /** Hand it to `downstream.onSubscribe` before any other call. `work` is cancelled at the end, maybe twice. */
  constructor(
    public downstream: Sink<T>,
    private readonly work: Pick<Upstream, 'cancel' | 'liveSource'> = IDLE,
  ) {}

  request(_n: number): void {
    this.wanted = true;
    if (this.held !== EMPTY) this.resolve(this.held);
  }

  cancel(): void {
    const held = this.held;
    this.done = true;
    this.held = EMPTY;
    this.work.cancel();
    if (held !== EMPTY) discards.giveUp?.call(this.downstream, held);
  }

  liveSource(): string | undefined {
    return this.work.liveSource?.();
  }

  /** Emits the value and completes, as soon as there is demand. */
  resolve(value: T): void {
    const open = !this.done;
    this.work.cancel();
    // The source's teardown may have cancelled the subscriber.
    if (this.done) return open ? discards.giveUp?.call(this.downstream, value) : undefined;
    this.held = this.wanted ? EMPTY : value;
    if (!this.wanted) return;
    this.done = true;
    this.downstream.onNext(value);
    this.downstream.onComplete();
  }

  fail(error: unknown): void {
    if (this.done) return reportUndeliverable(error);
    this.cancel();
    this.downstream.onError(error);
  }
}

/** Completes with no item. It is not a method, so that bundles that never need it lack it. */
export function completeEmpty<T>(scalar: DeferredScalarSubscription<T>): void {
  if (scalar.done) return;
  scalar.cancel();
  scalar.downstream.onComplete();
}

/** Starts a stream whose `data` is its one item. The flattening operators know it, and skip the subscription. */
export function attachScalar<T>(this: Flowable<T>, sink: Sink<T>): void {
  const scalar = new DeferredScalarSubscription(sink);
  sink.onSubscribe(scalar);
  scalar.resolve(this.data as T);
}
