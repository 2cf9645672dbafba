import { behavior, Stage, type Receipt, type Sink } from './stage.js';

/**
 * A stage that passes all signals on, and calls `stop` first when its stream ends or is cancelled. `shared` is the stage
 * that `stop` cancels, by which `inspect` finds it while nothing reads from it.
 */
export function withTeardown<T>(downstream: Sink<T>, stop: () => void, shared: Sink<never>): Sink<T> {
  return new Stage(downstream as Sink<unknown>, tearingDown, stop, shared);
}

export const tearingDown = /* @__PURE__ */ behavior<() => void>({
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
