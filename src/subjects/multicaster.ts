import type { Overflow } from '../drains/outlet.js';
import type { Subscription } from '../protocol/protocol.js';
import { reportUndeliverable } from '../errors/report.js';
import { COMPLETE, EMPTY, type Empty } from '../protocol/sentinels.js';
import type { Sink } from '../stages/stage.js';
import { SpscLinkedArrayQueue } from '../queues/spsc-linked-array-queue.js';
import { SubscriberList, MulticastSubscription } from './subscriber-list.js';

/** What works behind a subject or a connection: signals go in, and subscribers attach. */
export interface MulticastSource<T> {
  readonly name: string;
  /** The terminal signal that it has accepted: `COMPLETE` or an error. Until then, `EMPTY`. */
  readonly ending: unknown;
  readonly hasSubscribers: boolean;
  attach(sink: Sink<T>): void;
  onSubscribe(upstream: Subscription): void;
  onNext(value: T): void;
  /** Takes `COMPLETE` or an error. */
  end(signal: unknown): void;
}

/**
 * Sends each signal to all its subscribers, and waits for none of them. A signal that comes while another is being
 * sent is queued, so everyone sees one order and feedback does not grow the stack.
 *
 * Three classes extend it. Add no fourth: V8 keeps `onNext` fast for four shapes at most.
 */
export class Multicaster<T> implements MulticastSource<T> {
  ending: unknown = EMPTY;
  /** The terminal signal is no longer behind queued items. */
  ended = false;
  readonly subscribers: SubscriberList<T>;
  /** The newest item that had to be queued, until the queue is empty again. */
  protected queued: T | Empty = EMPTY;
  private backlog: SpscLinkedArrayQueue<T> | undefined = undefined;
  /** False while a signal is being sent, and after the end. */
  private idle = true;
  private missed = false;

  constructor(
    readonly name: string,
    overflow?: Overflow<T>,
  ) {
    this.subscribers = new SubscriberList(name, overflow);
  }

  get hasSubscribers(): boolean {
    return !this.ended && this.subscribers.size > 0;
  }

  attach(sink: Sink<T>): void {
    const member = new MulticastSubscription(this.subscribers, sink);
    const late = this.ended;
    if (!late) this.subscribers.join(member);
    this.subscribers.open(member);
    if (late) this.sendEnd(member);
  }

  onSubscribe(upstream: Subscription): void {
    if (this.ending === EMPTY) upstream.request(Infinity);
    else upstream.cancel();
  }

  onNext(value: T): void {
    if (!this.idle) return this.enqueue(value);
    this.idle = false;
    this.deliver(value);
    if (this.missed) this.catchUp();
    else this.idle = true;
  }

  end(signal: unknown): void {
    if (this.ending !== EMPTY) return signal === COMPLETE ? undefined : reportUndeliverable(signal);
    this.ending = signal;
    this.missed = true;
    if (!this.idle) return;
    this.idle = false;
    this.catchUp();
  }

  protected deliver(value: T): void {
    this.subscribers.send(value);
  }

  /** Gives one subscriber the end of the stream. */
  protected sendEnd(member: MulticastSubscription<T>): void {
    member.end(this.ending);
  }

  private enqueue(value: T): void {
    if (this.ending !== EMPTY) return;
    (this.backlog ??= new SpscLinkedArrayQueue()).offer((this.queued = value));
    this.missed = true;
  }

  private catchUp(): void {
    const backlog = this.backlog;
    while (backlog?.size) this.deliver(backlog.poll() as T);
    this.queued = EMPTY;
    this.missed = false;
    this.idle = this.ending === EMPTY;
    if (this.idle) return;
    this.ended = true;
    this.subscribers.forEach((member) => this.sendEnd(member));
  }
}
