import { operator, type Untyped } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { PushOperator } from '../../src/drains/push-operator.js';
import { forwardingTo, listen, type Receiver } from '../../src/stages/sinks.js';
import { NO_SINK, Stage, type Sink } from '../../src/stages/stage.js';

/** An operator that passes its subscriber's demand on, and so reads nothing ahead. */
export class PacedOperator<T> extends PushOperator<T, T> {
  onNext(value: T): void {
    this.out.onNext(value);
  }

  onRequest(n: number): void {
    this.upstream.request(n);
  }

  protected override start(): void {}
}

/** `receiverOperator` for the paced operators. There are few enough of them for V8 to inline each. */
export function pacedOperator<T, R = T>(name: string, make: (downstream: Sink<R>) => Receiver<T>): Untyped<T, R> {
  return operator<T, R>(name, (source, downstream) =>
    source.attach(new Stage(NO_SINK, pacing, make(downstream) as Receiver<unknown>)),
  );
}

const pacing = /* @__PURE__ */ forwardingTo<Receiver<unknown>>(function (value): void {
  if (!this.done) this.arg.onNext(value);
});

/** A paced operator that also waits for a second stream to emit or complete. That stream's error fails it. */
export abstract class NotifiedOperator<T> extends PacedOperator<T> {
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
