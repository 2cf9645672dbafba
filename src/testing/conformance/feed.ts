import { isCount } from '../../errors/arguments.js';
import type { Subscriber, Subscription } from '../../protocol/protocol.js';
import { show } from '../../errors/show.js';
import type { Examination } from './examination.js';

/** The publisher side of a check: a subscription that is driven by hand, and flags calls that no subscriber may make. */
export class Feed<T> {
  requested = 0;
  cancelled = false;
  private sent = 0;
  /** The terminal signal that is running. */
  private ending: string | undefined = undefined;

  constructor(
    private readonly exam: Examination,
    readonly subscriber: Subscriber<T>,
    private readonly createElement: (index: number) => T,
  ) {
    const subscription: Subscription = {
      request: (n) => {
        if (isCount(n, 1)) this.requested += n;
        else exam.flag('3.9', `the subscriber called request(${show(n)})`);
        this.heard('request');
      },
      cancel: () => {
        this.cancelled = true;
        this.heard('cancel');
      },
    };
    exam.call('onSubscribe', () => subscriber.onSubscribe(subscription));
  }

  untilRequested(): Promise<void> {
    return this.exam.until('a request', () => this.requested > 0);
  }

  next(): void {
    const value = this.createElement(this.sent++);
    this.requested--;
    this.exam.call(this.cancelled ? 'onNext after cancel' : 'onNext', () => this.subscriber.onNext(value));
  }

  end(signal: 'onComplete' | 'onError', error: unknown = new Error('a failure made by the conformance kit')): void {
    const subscriber = this.subscriber;
    this.ending = signal;
    this.exam.call(signal, () => (signal === 'onError' ? subscriber.onError(error) : subscriber.onComplete()));
    this.ending = undefined;
  }

  private heard(method: string): void {
    if (this.ending) this.exam.flag('2.3', `${this.ending} called ${method}`);
    this.exam.wake();
  }
}
