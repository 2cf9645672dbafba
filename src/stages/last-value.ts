import { addDemand } from '../protocol/demand.js';
import { DeferredScalarSubscription } from './scalar.js';
import type { Sink, Upstream } from './stage.js';

/** The subscription of an operator that passes items on and may end with one more, held until it is requested. */
export class LastValue<T> extends DeferredScalarSubscription<T> {
  private requested = 0;

  constructor(
    downstream: Sink<T>,
    private readonly upstream: Upstream,
  ) {
    super(downstream, upstream);
  }

  override request(n: number): void {
    this.requested = addDemand(this.requested, n);
    super.request(n);
    if (!this.done) this.upstream.request(n);
  }

  /** Passes on an item that the upstream sent. */
  emit(value: T): void {
    this.wanted = --this.requested > 0;
    this.downstream.onNext(value);
  }
}
