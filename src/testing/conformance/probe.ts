import type { Publisher, Subscriber, Subscription } from '../../protocol/protocol.js';
import { show } from '../../errors/show.js';
import type { Examination } from './examination.js';

/** What a probe does from inside the signals it gets. */
export interface Script {
  onSubscribe?(probe: Probe): void;
  onNext?(probe: Probe): void;
}

/** The subscriber side of a check. It flags every signal that no publisher may send, whichever rule is checked. */
export class Probe {
  received = 0;
  end: 'onComplete' | 'onError' | undefined = undefined;
  error: unknown = undefined;
  private subscription: Subscription | undefined = undefined;
  private subscribed = false;
  private cancelled = false;
  private requested = 0;
  /** How many calls of `onNext` are running. */
  private depth = 0;

  constructor(
    private readonly exam: Examination,
    private readonly script: Script = {},
    private readonly maxRecursion = 1,
  ) {
    exam.afterwards(() => this.abandon());
  }

  /** Subscribes through an object that only the publisher holds, and returns a weak reference to it. */
  subscribeTo(publisher: Publisher<unknown>): WeakRef<object> {
    const subscriber: Subscriber<unknown> = {
      onSubscribe: (subscription) => this.start(subscription),
      onNext: (value) => this.next(value),
      onError: (error) => this.finish('onError', error),
      onComplete: () => this.finish('onComplete', undefined),
    };
    this.exam.call('subscribe', () => publisher.subscribe(subscriber), '1.9');
    return new WeakRef(subscriber);
  }

  request(n: number): void {
    if (n > 0 && !this.cancelled) this.requested += n;
    this.exam.call(`request(${n})`, () => this.subscription?.request(n), this.cancelled ? '3.6' : '3.16');
  }

  cancel(): void {
    const rule = this.cancelled ? '3.7' : '3.15';
    this.cancelled = true;
    this.exam.call('cancel()', () => this.subscription?.cancel(), rule);
  }

  /** Cancels if need be, and lets go of the subscription. */
  abandon(): void {
    if (!this.cancelled && !this.end) this.cancel();
    this.subscription = undefined;
  }

  untilSubscribed(): Promise<void> {
    return this.exam.until('onSubscribe', () => this.subscribed);
  }

  /** Requests, and waits until all demand is met or the stream has ended. */
  pull(n: number): Promise<void> {
    this.request(n);
    return this.exam.until(
      `the items of request(${n}), or the end of the stream`,
      () => this.received >= this.requested || this.end !== undefined,
    );
  }

  /** Waits for the end. The timeout starts again with each item, so a slow publisher passes. */
  async untilEnded(awaited = 'the end of the stream'): Promise<void> {
    while (!this.end) {
      const seen = this.received;
      await this.exam.until(`${awaited} after ${seen} items`, () => this.received > seen || this.end !== undefined);
    }
  }

  private start(subscription: Subscription): void {
    if (this.subscribed) return this.exam.flag('1.9', 'onSubscribe came twice');
    this.subscribed = true;
    this.subscription = subscription;
    this.script.onSubscribe?.(this);
    this.exam.wake();
  }

  private next(value: unknown): void {
    if (!this.admit('onNext')) return;
    if (++this.received > this.requested) {
      const fault = `onNext(${show(value)}) was item ${this.received}, with ${this.requested} requested`;
      return this.cancelled ? this.exam.flag('3.6', `${fault} before cancel`) : this.exam.flag('1.1', fault);
    }
    this.depth++;
    this.script.onNext?.(this);
    this.depth--;
  }

  private finish(signal: 'onComplete' | 'onError', error: unknown): void {
    if (!this.admit(signal)) return;
    this.end = signal;
    this.error = error;
  }

  /** A signal inside `onSubscribe` is let through: rules 3.10 and 3.11 allow it in answer to a request made there. */
  private admit(signal: string): boolean {
    const exam = this.exam;
    exam.wake();
    if (!this.subscribed) exam.flag('1.9', `${signal} came before onSubscribe`);
    else if (this.end) exam.flag('1.7', `${signal} came after ${this.end}`);
    else if (this.depth < this.maxRecursion) return true;
    else if (signal === 'onNext') exam.flag('3.3', `onNext and request recursed to a depth of ${this.depth + 1}`);
    else exam.flag('1.3', `${signal} came while onNext was running`);
    return false;
  }
}
