import type { Cardinality } from '../flowable/cardinality.js';
import { Flowable } from '../flowable/flowable.js';
import type { Observer, Subscriber, Subscription } from '../protocol/protocol.js';
import { COMPLETE, EMPTY } from '../protocol/sentinels.js';
import type { Sink } from '../stages/stage.js';
import type { MulticastSource } from './multicaster.js';

/**
 * What all subjects are: a Flowable that emits what is pushed into it, as a Subscriber or as an RxJS Observer.
 *
 * Its methods may be called at any time. A signal pushed from inside a subscriber's callback is queued, so all
 * subscribers see one order. After the end, items are ignored and errors go to `onUndeliverableError`.
 */
export abstract class Subject<T, C extends Cardinality = Cardinality>
  extends Flowable<T, C>
  implements Subscriber<T>, Observer<T>
{
  /** @internal */
  declare readonly data: MulticastSource<T>;
  /** @internal */
  private hasForeignSource = false;

  /** @internal */
  constructor(source: MulticastSource<T>) {
    super(attachToSubject, source, source.name, undefined, true);
  }

  /** Someone is subscribed, and the end has not been sent. */
  get hasSubscribers(): boolean {
    return this.data.hasSubscribers;
  }

  /** It has been completed, though items may still wait for demand. */
  get hasCompleted(): boolean {
    return this.data.ending === COMPLETE;
  }

  /** It has been failed, though items may still wait for demand. */
  get hasError(): boolean {
    return this.data.ending !== EMPTY && !this.hasCompleted;
  }

  /**
   * Takes a source's subscription. Pushing by hand needs none. Several Flowables may feed one subject, as in RxJava
   * and RxJS; of other publishers it takes one, and cancels the next (rule 2.5).
   */
  onSubscribe(subscription: Subscription): void {
    // A Flowable's subscription, from any copy of the package, is also a Disposable.
    if (!('isDisposed' in subscription)) {
      if (this.hasForeignSource) return subscription.cancel();
      this.hasForeignSource = true;
    }
    this.data.onSubscribe(subscription);
  }

  /** Pushes an item. */
  onNext(value: T): void {
    this.data.onNext(value);
  }

  /** Fails the subscribers, each after the items that wait for it. */
  onError(error: unknown): void {
    this.data.end(error);
  }

  /** Completes the subscribers, each after the items that wait for it. */
  onComplete(): void {
    this.data.end(COMPLETE);
  }

  /** The same as `onNext`, under RxJS's name. */
  next(value: T): void {
    this.onNext(value);
  }

  /** The same as `onError`, under RxJS's name. */
  error(error: unknown): void {
    this.onError(error);
  }

  /** The same as `onComplete`, under RxJS's name. */
  complete(): void {
    this.onComplete();
  }
}

function attachToSubject<T>(this: Flowable<T>, sink: Sink<T>): void {
  (this.data as MulticastSource<T>).attach(sink);
}
