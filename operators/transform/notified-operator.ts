import { onAbort } from '../../src/disposables/abort.js';
import { LIVE, Outlet } from '../../src/drains/outlet.js';
import { Flowable } from '../../src/flowable/flowable.js';
import { listen } from '../../src/stages/sinks.js';
import type { Sink, Upstream } from '../../src/stages/stage.js';
import { inputOf, type Input } from '../sources/input.js';
import { PacedOperator } from './paced-operator.js';

/**
 * A paced operator that also follows a second stream, whose error fails it. It subscribes to that stream before its
 * source, so when both have the same origin, the second stream hears of each event first.
 */
export abstract class NotifiedOperator<T, R = T> extends PacedOperator<T, R> {
  protected readonly watch: Sink<unknown>;

  constructor(
    downstream: Sink<R>,
    name: string,
    private readonly notifier: Flowable<unknown>,
  ) {
    super(downstream, name);
    this.watch = listen(
      downstream,
      (value) => this.notified(value),
      (error) => this.out.onError(error),
      () => this.notifierCompleted(),
    );
  }

  protected abstract notified(value: unknown): void;

  protected notifierCompleted(): void {
    this.notified(undefined);
  }

  override stop(): void {
    super.stop();
    this.watch.cancel();
  }

  /** The source's `onSubscribe` would be too late: `defer` has done its work by then. */
  aroundSource(attach: () => void): void {
    const { out } = this;
    out.open();
    if (out.closed) return;
    // If the notifier ends the stream at once, the end waits until the source has been closed too.
    out.busy = true;
    this.notifier.attach(this.watch);
    if (out.closed && !out.done) attach();
    out.busy = false;
    out.drain();
    if (!out.closed) attach();
  }

  override onSubscribe(upstream: Upstream): void {
    this.upstream = upstream;
    if (this.out.closed) upstream.cancel();
    else this.out.reportAgain();
  }
}

/** Converts a `notifier` argument. An AbortSignal is a stream that completes when it aborts. */
export function notifierOf(operator: string, notifier: Input | AbortSignal): Flowable<unknown> {
  const signal = notifier as AbortSignal | undefined;
  if (typeof signal?.aborted !== 'boolean' || !signal.addEventListener) {
    return inputOf(operator, notifier as Input, 'notifier');
  }
  const start = (sink: Sink<never>): void => {
    const unlisten = onAbort(signal, () => out.onComplete());
    const out = new Outlet(sink, operator, { stop: unlisten }, LIVE);
    out.open();
    if (signal.aborted) out.onComplete();
  };
  return new Flowable<never>(start, undefined, 'AbortSignal');
}
