import { invalidArgument, isCount } from '../errors/arguments.js';
import { addDemand } from '../protocol/demand.js';
import { ASYNC_DISPOSE, BaseDisposable } from '../disposables/disposable.js';
import type { Subscriber, Subscription } from '../protocol/protocol.js';
import { reportUndeliverable, reportUnhandled } from '../errors/report.js';
import { COMPLETE, EMPTY } from '../protocol/sentinels.js';
import type { Rule } from '../stages/rule.js';
import { behavior, NO_SINK, Stage, type Behavior, type Receipt } from '../stages/stage.js';

/**
 * Stands between a pipeline and a subscriber from outside. It checks demand, catches what the subscriber throws, keeps
 * terminal signals from nesting, and lets go of both sides at the end.
 */
export class Consumer extends BaseDisposable implements Subscription {
  sink: Stage<Consumer> | undefined;
  /** True while one of the subscriber's methods runs. */
  calling = false;
  /** True during an `onNext` whose receipt can stand in for a `request(1)`, which saves the trip upstream. */
  refundable = false;
  /** A terminal signal that waits for that method to return. */
  ending: unknown = EMPTY;
  /** Stops listening to the abort signal. */
  unlisten: (() => void) | undefined = undefined;
  /** Resolves when all the asynchronous clean-up so far has finished. */
  cleaned: Promise<unknown> | undefined = undefined;

  constructor(
    public subscriber: Partial<Subscriber<unknown>> | undefined,
    kind: Behavior<Consumer> = guarding,
    /** Where the pipeline goes on behind the subscriber, if it does. */
    downstream = NO_SINK,
  ) {
    super();
    this.sink = new Stage(downstream, kind, this);
  }

  get isDisposed(): boolean {
    return !this.sink;
  }

  request(n: number): void {
    if (n === 1 && this.refundable) this.refundable = false;
    else if (isCount(n, 1)) this.sink?.request(addDemand(0, n));
    else if (this.sink) this.fail(invalidArgument('request', 'n', 'a positive integer (rule 3.9)', n, RangeError));
  }

  cancel(): void {
    this.subscriber = undefined;
    this.detach();
  }

  dispose(): void {
    this.cancel();
  }

  /** For `await using`: cancels, and waits for all asynchronous clean-up. */
  async disposeAsync(): Promise<void> {
    this.cancel();
    await this.cleaned;
  }

  /** Cancels the source and fails the subscriber. */
  fail(error: unknown): void {
    if (this.sink) this.end(error);
    else reportUndeliverable(error);
  }

  /** The subscriber threw, which counts as a cancel (rule 2.13). */
  crash(error: unknown): void {
    this.cancel();
    reportUnhandled(error);
  }

  end(signal: unknown): void {
    this.detach();
    this.ending = signal;
    const subscriber = this.subscriber;
    if (this.calling) return;
    this.ending = EMPTY;
    this.subscriber = undefined;
    try {
      if (signal === COMPLETE) subscriber?.onComplete?.();
      else if (subscriber?.onError) subscriber.onError(signal);
      else (subscriber ? reportUnhandled : reportUndeliverable)(signal);
    } catch (error) {
      this.crash(error);
    }
  }

  /** Ends a call into the subscriber. */
  leave(): void {
    this.calling = this.refundable = false;
    if (this.ending !== EMPTY) this.end(this.ending);
  }

  private detach(): void {
    const { sink, unlisten } = this;
    this.sink = this.unlisten = undefined;
    unlisten?.();
    sink?.cancel();
  }

  static {
    (this.prototype as unknown as Record<symbol, unknown>)[ASYNC_DISPOSE] = this.prototype.disposeAsync;
  }
}

export const guarding = /* @__PURE__ */ behavior<Consumer, unknown>({
  conditional: true,
  transparent: false,
  onNext(value): Receipt {
    if (this.done) return;
    const consumer = this.arg;
    const offered = (consumer.refundable = this.conditional);
    consumer.calling = true;
    try {
      consumer.subscriber!.onNext!(value);
    } catch (error) {
      consumer.crash(error);
    }
    const refunded = offered !== consumer.refundable;
    consumer.leave();
    if (refunded) return false;
  },
  start({ arg: consumer }): void {
    consumer.calling = true;
    try {
      consumer.subscriber!.onSubscribe!(consumer);
    } catch (error) {
      consumer.crash(error);
    }
    consumer.leave();
  },
  cleanup({ arg: consumer }, { finished }): void {
    consumer.cleaned = consumer.cleaned?.then(() => finished) ?? finished;
  },
  error: (stage, error) => stage.arg.end(error),
  complete: (stage) => stage.arg.end(COMPLETE),
});

export const guardingRule: Rule = {
  name: 'subscriber',
  behavior: guarding,
  last: true,
  passive: true,
  callbacks: ({ arg }: Stage<Consumer, never>) => [arg.subscriber?.onNext],
  item({ arg: consumer, stage, local, receipt }) {
    const offered = local('offered');
    return `const ${offered} = (${consumer}.refundable = ${stage}.conditional);
      ${consumer}.calling = true;
      try {
        ${consumer}.subscriber.onNext(value);
      } catch (error) {
        ${consumer}.crash(error);
      }
      ${receipt(`${offered} === ${consumer}.refundable`)}
      ${consumer}.leave();`;
  },
};
