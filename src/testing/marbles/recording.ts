import { addDemand } from '../../protocol/demand.js';
import { ProtocolViolationError } from '../../errors/errors.js';
import { isFlowable } from '../../flowable/flowable.js';
import type { Subscriber, Subscription } from '../../protocol/protocol.js';
import type { Scheduler } from '../../time/scheduler.js';
import { show } from '../../errors/show.js';
import { Timeline, type Signal } from './syntax.js';

/** Writes a stream down. An item that is a stream is written down too, in frames from its arrival. */
export class Recording implements Subscriber<unknown> {
  readonly timeline = new Timeline();
  private subscription: Subscription | undefined = undefined;
  private readonly inners: Recording[] = [];

  constructor(
    private readonly scheduler: Scheduler,
    private demand: number,
    private readonly origin = 0,
  ) {}

  /** Demand from before the subscription is requested when it begins. */
  request(n: number): void {
    this.demand = addDemand(this.demand, n);
    this.subscription?.request(n);
  }

  cancel(): void {
    this.subscription?.cancel();
    for (const inner of this.inners) inner.cancel();
  }

  onSubscribe(subscription: Subscription): void {
    this.subscription = subscription;
    if (this.demand > 0) subscription.request(this.demand);
  }

  onNext(value: unknown): void {
    if (this.demand-- <= 0) {
      this.cancel();
      return this.onError(new ProtocolViolationError(`expectFlow: ${show(value)} came without demand (rule 1.1)`));
    }
    if (!isFlowable(value)) return this.note('next', value);
    const inner = new Recording(this.scheduler, Infinity, this.scheduler.now());
    this.inners.push(inner);
    this.note('next', inner.timeline);
    value.subscribe(inner);
  }

  onError(error: unknown): void {
    this.note('error', error);
  }

  onComplete(): void {
    this.note('complete', undefined);
  }

  private note(kind: Signal['kind'], value: unknown): void {
    this.timeline.signals.push({ frame: this.scheduler.now() - this.origin, kind, value });
  }
}
