import { behavior, Stage, type Receipt, type Sink } from './stage.js';

/** A stage that passes all signals on, and calls `stop` first when its stream ends or is cancelled. */
export function withTeardown<T>(downstream: Sink<T>, stop: () => void): Sink<T> {
  return new Stage(downstream as Sink<unknown>, tearingDown, stop);
}

const tearingDown = /* @__PURE__ */ behavior<() => void>({
  conditional: true,
  onNext(value): Receipt {
    if (!this.done) return this.downstream.onNext(value);
  },
  error(stage, error): void {
    stage.arg();
    stage.downstream.onError(error);
  },
  complete(stage): void {
    stage.arg();
    stage.downstream.onComplete();
  },
  cancel(stage): void {
    // The shared source first: a use that leaves could otherwise let items through to the others.
    stage.arg();
    stage.upstream.cancel();
  },
});
