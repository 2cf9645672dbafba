import { operator, type Untyped } from '../../src/core/assembly.js';
import type { Flowable } from '../../src/core/flowable.js';
import { Relay } from '../../src/core/relay.js';
import { forwardingTo, listen, type Receiver } from '../../src/core/sinks.js';
import { NO_SINK, Stage, type Sink } from '../../src/core/stage.js';

/** A relay that passes its subscriber's demand on, and so reads nothing ahead. */
export class PacedRelay<T> extends Relay<T, T> {
  onNext(value: T): void {
    this.out.onNext(value);
  }

  onRequest(n: number): void {
    this.upstream.request(n);
  }

  protected override start(): void {}
}

/** `receiverOperator` for the paced relays. There are few enough of them for V8 to inline each. */
export function pacedOperator<T, R = T>(name: string, make: (downstream: Sink<R>) => Receiver<T>): Untyped<T, R> {
  return operator<T, R>(name, (source, downstream) =>
    source.attach(new Stage(NO_SINK, pacing, make(downstream) as Receiver<unknown>)),
  );
}

const pacing = /* @__PURE__ */ forwardingTo<Receiver<unknown>>(function (value): void {
  if (!this.done) this.arg.onNext(value);
});

/** A paced relay that also waits for a second stream to emit or complete. That stream's error fails it. */
export abstract class NotifiedRelay<T> extends PacedRelay<T> {
  private readonly watch: Sink<unknown> = listen(
    () => this.notify(),
    (error) => this.out.onError(error),
    () => this.notify(),
  );

  constructor(
    downstream: Sink<T>,
    name: string,
    private readonly notifier: Flowable<unknown>,
  ) {
    super(downstream, name);
  }

  /** Runs at most once, after the notifier is let go. */
  protected abstract notified(): void;

  override stop(): void {
    super.stop();
    this.watch.cancel();
  }

  protected override start(): void {
    this.notifier.attach(this.watch);
  }

  private notify(): void {
    this.watch.cancel();
    this.notified();
  }
}
