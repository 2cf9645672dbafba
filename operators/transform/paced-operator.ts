import { operator, type Untyped } from '../../src/flowable/assembly.js';
import { PushOperator } from '../../src/drains/push-operator.js';
import { discard } from '../../src/stages/discard.js';
import type { Excess } from '../../src/stages/excess.js';
import { forwardingTo, type Receiver } from '../../src/stages/sinks.js';
import { Stage, type Behavior, type Sink } from '../../src/stages/stage.js';

/** An operator that passes its subscriber's demand on, and so reads nothing ahead. */
export class PacedOperator<T, R = T> extends PushOperator<T, R> {
  onNext(value: T): void {
    this.out.onNext(value as unknown as R);
  }

  onRequest(n: number): void {
    this.upstream.request(n);
  }

  liveSource(): string | undefined {
    return this.upstream.liveSource?.();
  }

  takeExcess(excess: Excess): boolean {
    return this.out.takeExcess(excess);
  }

  protected override start(): void {}

  /** Fails over an item, which is given up. */
  protected reject(value: T, error: unknown): void {
    discard(this.out.downstream, value);
    this.out.onError(error);
  }
}

interface PacedReceiver<T> extends Receiver<T> {
  /** Decides when the source is subscribed to, and whether. */
  aroundSource?(attach: () => void): void;
}

/** `receiverOperator` for the paced operators. There are few enough of them for V8 to inline each. */
export function pacedOperator<T, R = T>(
  name: string,
  make: (downstream: Sink<R>) => PacedReceiver<T>,
  kind = pacing,
): Untyped<T, R> {
  return operator<T, R>(name, (source, downstream) => {
    const receiver = make(downstream);
    const stage = new Stage(downstream as Sink<unknown>, kind, receiver as Receiver<unknown>);
    if (receiver.aroundSource) receiver.aroundSource(() => source.attach(stage));
    else source.attach(stage);
  });
}

/** An operator with a rule needs a behavior of its own. Mark each call pure. */
export function pacingBehavior(): Behavior<Receiver<unknown>> {
  return forwardingTo<Receiver<unknown>>(function (value): void {
    if (!this.done) this.arg.onNext(value);
  });
}

const pacing = /* @__PURE__ */ pacingBehavior();
