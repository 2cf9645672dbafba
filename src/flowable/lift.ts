import { checkFunction, invalidArgument } from '../errors/arguments.js';
import { discard } from '../stages/discard.js';
import { operator } from './assembly.js';
import type { Operator } from './cardinality.js';
import { Consumer } from './consumer.js';
import { addDemand } from '../protocol/demand.js';
import { ProtocolViolationError } from '../errors/errors.js';
import { fuse, type FusedQueue } from '../fusion/fuse.js';
import { NONE, type FusionMode, type QueueSubscription } from '../protocol/fusion.js';
import { isSubscriber, type Subscriber, type Subscription } from '../protocol/protocol.js';
import { reportUndeliverable } from '../errors/report.js';
import { COMPLETE, EMPTY } from '../protocol/sentinels.js';
import type { Sink } from '../stages/stage.js';

/** The subscriber that an operator made with {@link lift} returns. It may ask its upstream for fusion. */
export interface OperatorSubscriber<in out T> extends Omit<Subscriber<T>, 'onSubscribe'> {
  onSubscribe(subscription: QueueSubscription<T>): void;
}

/**
 * Makes an operator from a function that wraps the downstream subscriber. The wrapper hands a subscription on in
 * `onSubscribe` and emits no more than is requested; otherwise the stream fails with a `ProtocolViolationError`.
 * What it throws fails the stream.
 *
 * @example
 * ```ts
 * import { just, lift, pipe } from 'rxflume';
 *
 * const shout = lift<string, string>((downstream) => ({
 *   onSubscribe: (subscription) => downstream.onSubscribe(subscription),
 *   onNext: (value) => downstream.onNext(value.toUpperCase()),
 *   onError: (error) => downstream.onError(error),
 *   onComplete: () => downstream.onComplete(),
 * }));
 * pipe(just('hi'), shout).subscribe(console.log); // HI
 * ```
 */
export function lift<T, R>(wrap: (downstream: Subscriber<R>) => OperatorSubscriber<T>): Operator<T, R> {
  checkFunction('lift', 'wrap', wrap);
  return operator<T, R>('lift', (source, downstream) => {
    const exit = new Exit(downstream);
    try {
      const wrapper = wrap(exit);
      if (!isSubscriber(wrapper)) throw invalidArgument('lift', 'the wrapper', 'a Subscriber', wrapper);
      exit.entry = new Entry(wrapper as Subscriber<unknown>, exit);
    } catch (error) {
      return exit.onError(error);
    }
    if (!exit.done) source.attach(exit.entry.sink!);
    exit.open();
  });
}

/** The upstream side of a wrapper. */
class Entry extends Consumer implements QueueSubscription<unknown> {
  /** Kept apart from the sink: an ASYNC queue is still read after the terminal signal. */
  private queue: FusedQueue<unknown> | undefined = undefined;

  constructor(
    wrapper: Subscriber<unknown>,
    private readonly exit: Exit<never>,
  ) {
    super(wrapper, undefined, exit.downstream as Sink<unknown>);
  }

  override crash(error: unknown): void {
    this.cancel();
    this.exit.onError(error);
  }

  requestFusion(modes: number): FusionMode {
    this.queue ??= this.sink && fuse(this.sink.upstream, modes);
    return this.queue?.mode ?? NONE;
  }

  poll<E>(ifEmpty: E): unknown {
    return this.queue ? this.queue.poll(ifEmpty) : ifEmpty;
  }

  isEmpty(): boolean {
    return this.queue?.isEmpty() ?? true;
  }
}

/** The downstream side of a wrapper. It offers no fusion, which could bypass the wrapper. */
class Exit<R> implements Subscriber<R>, Subscription {
  entry: Entry | undefined = undefined;
  done = false;
  private subscription: Subscription | undefined = undefined;
  private opened = false;
  private requested = 0;
  private calling = false;
  private ending: unknown = EMPTY;

  constructor(readonly downstream: Sink<R>) {}

  /** Gives the downstream its subscription, even when the wrapper is late with its own. */
  open(): void {
    if (this.opened) return;
    this.opened = this.calling = true;
    this.downstream.onSubscribe(this);
    this.leave();
  }

  onSubscribe(subscription: Subscription): void {
    if (this.subscription || this.done) return subscription.cancel();
    // Demand is passed on only now, so a wrapper that emits from `request` does not do so inside `onSubscribe`.
    this.open();
    this.subscription = subscription;
    if (this.done) subscription.cancel();
    else if (this.requested > 0) subscription.request(this.requested);
  }

  onNext(value: R): void {
    if (this.done) return discard(this.downstream, value);
    if (this.requested === 0 || this.calling) {
      discard(this.downstream, value);
      const fault = this.calling ? 'from inside its own onNext (rule 1.3)' : 'more than was requested (rule 1.1)';
      return this.onError(new ProtocolViolationError(`lift: the operator emitted ${fault}`));
    }
    this.requested--;
    this.calling = true;
    this.downstream.onNext(value);
    this.leave();
  }

  onError(error: unknown): void {
    if (this.done) reportUndeliverable(error);
    else this.end(error);
  }

  onComplete(): void {
    if (!this.done) this.end(COMPLETE);
  }

  request(n: number): void {
    this.requested = addDemand(this.requested, n);
    try {
      if (!this.done) this.subscription?.request(n);
    } catch (error) {
      this.onError(error);
    }
  }

  cancel(): void {
    if (this.done) return;
    this.done = true;
    try {
      this.subscription?.cancel();
    } catch (error) {
      reportUndeliverable(error);
    }
    this.entry?.cancel();
  }

  private end(signal: unknown): void {
    this.done = true;
    this.entry?.cancel();
    this.ending = signal;
    if (!this.opened) this.open();
    else if (!this.calling) this.leave();
  }

  private leave(): void {
    const signal = this.ending;
    this.calling = false;
    this.ending = EMPTY;
    if (signal === COMPLETE) this.downstream.onComplete();
    else if (signal !== EMPTY) this.downstream.onError(signal);
  }
}
