import type { Excess } from './excess.js';
import type { Rule } from './rule.js';
import { behavior, IDLE, Stage, type Behavior, type Receipt, type Sink, type Upstream } from './stage.js';

/** An operator's subscriber that is a class of its own. It must not throw. */
export interface Receiver<in T> {
  onSubscribe(upstream: Upstream): void;
  onNext(value: T): Receipt;
  onError(error: unknown): void;
  onComplete(): void;
  /** See {@link Behavior.excess}. Without it, items beyond the demand wait in front of the receiver. */
  takeExcess?(excess: Excess): boolean;
  /** Called when the subscription to its source is complete, which for a synchronous source is after the end. */
  attached?(): void;
}

/** Wraps a receiver as a sink. The receiver gets no signal after a terminal one, or after it cancels. */
export function sinkOf<T>(downstream: Sink<never>, receiver: Receiver<T>): Sink<T> {
  return new Stage(downstream as Sink<unknown>, forwarding, receiver as Receiver<unknown>);
}

/** A sink that asks for everything. Keep it before you attach it, so that `cancel` can reach a synchronous source. */
export function listen<T>(
  downstream: Sink<never>,
  onNext: (value: T) => void,
  onError: (error: unknown) => void,
  onComplete: () => void,
): Sink<T> {
  return sinkOf(downstream, { onSubscribe: requestAll, onNext, onError, onComplete });
}

function requestAll(upstream: Upstream): void {
  upstream.request(Infinity);
}

/** Fails a sink that has not been given a subscription yet. */
export function refuse(sink: Sink<never>, error: unknown): void {
  sink.onSubscribe(IDLE);
  sink.onError(error);
}

/**
 * The behavior that hands signals to a receiver. A hot operator makes its own, with a copy of the `onNext` below, so
 * that V8 sees one class at that call.
 */
export function forwardingTo<C extends Receiver<unknown>>(onNext: Behavior<C>['onNext']): Behavior<C> {
  return behavior<C, unknown>({
    conditional: true,
    excess: (stage, excess) => stage.arg.takeExcess?.(excess) === true,
    onNext,
    start: (stage) => stage.arg.onSubscribe(stage),
    error: (stage, error) => stage.arg.onError(error),
    complete: (stage) => stage.arg.onComplete(),
  });
}

const forwarding = /* @__PURE__ */ forwardingTo<Receiver<unknown>>(function (value): Receipt {
  if (!this.done) return this.arg.onNext(value);
});

/** Ends a compiled chain with a call that sees one class of receiver, which V8 can inline. */
export const forwardingRule: Rule = {
  name: 'operator',
  behavior: forwarding,
  last: true,
  passive: true,
  callbacks: ({ arg }: Stage<Receiver<unknown>, never>) => [arg.onNext],
  item: (step) => step.receipt(`${step.arg}.onNext(value)`),
};
