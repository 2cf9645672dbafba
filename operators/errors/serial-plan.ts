import { SubscriptionArbiter, type Plan } from '../../src/drains/arbiter.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import type { Sink } from '../../src/stages/stage.js';

/**
 * The plan of an operator that picks what to run next when a source ends, or at some later time. A subclass calls
 * `run` from anywhere, and the stack stays flat.
 */
export abstract class SerialPlan<T> implements Plan<T> {
  readonly recovers = true;
  readonly arbiter: SubscriptionArbiter<T>;
  private next: Flowable<T> | undefined = undefined;
  private running = false;
  private failedAtOnce = false;

  constructor(downstream: Sink<T>) {
    this.arbiter = new SubscriptionArbiter(downstream, this);
  }

  open(): void {
    this.arbiter.open();
    if (!this.arbiter.done) this.start();
  }

  advance(): Flowable<T> | undefined {
    if (this.running) {
      this.running = false;
      this.completed();
    }
    const next = this.next;
    this.next = undefined;
    this.running = next !== undefined;
    return next;
  }

  /** A source that fails as it is subscribed to could otherwise fill a backlog in one endless loop. */
  paced(): boolean {
    return this.failedAtOnce;
  }

  innerError(error: unknown, atOnce: boolean): void {
    this.running = false;
    this.failedAtOnce = atOnce;
    try {
      this.failed(error);
    } catch (thrown) {
      this.arbiter.fail(thrown);
    }
  }

  /** Override it to stop timers and other streams. */
  release(): void {}

  /** Runs once the downstream has its subscription, unless it cancelled at once. It must not throw. */
  protected abstract start(): void;

  /** The running source completed. A throw fails the stream. */
  protected completed(): void {
    this.arbiter.complete();
  }

  /** The running source failed. A throw fails the stream. */
  protected failed(error: unknown): void {
    this.arbiter.fail(error);
  }

  /** Runs `source` next, and cancels the one that is running, if any. */
  protected run(source: Flowable<T>): void {
    const arbiter = this.arbiter;
    this.running = false;
    if (arbiter.active) arbiter.abandon();
    if (arbiter.done) return;
    this.next = source;
    arbiter.drain();
  }
}
