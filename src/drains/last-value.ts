import { addDemand } from '../protocol/demand.js';
import { DeferredScalarSubscription } from '../stages/scalar.js';
import { behavior, type Behavior, type Sink, type Upstream } from '../stages/stage.js';
import { admitExcess } from './outlet.js';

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
    if (this.requested > 0) super.request(n);
    if (!this.done) this.upstream.request(n);
  }

  /** Passes on an item that the upstream sent. */
  emit(value: T): void {
    this.wanted = --this.requested > 0;
    this.downstream.onNext(value);
  }
}

/** The behavior of an operator whose state is a {@link LastValue}. Mark each call pure. */
export function endingWithValue<A>(hooks: Behavior<A, LastValue<unknown>>): Behavior<A, LastValue<unknown>> {
  return behavior({
    ...hooks,
    start: (stage) => stage.downstream.onSubscribe((stage.state = new LastValue(stage.downstream, stage))),
    excess: (stage, excess) => admitExcess(stage.state, excess),
  });
}
