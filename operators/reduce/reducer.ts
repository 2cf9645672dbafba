import { completeEmpty, DeferredScalarSubscription } from '../../src/stages/scalar.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import { behavior, type Behavior, type Stage } from '../../src/stages/stage.js';

/** A reducer's state. It is a class so that its shape is its own, and V8 can keep a numeric `value` unboxed. */
export class Reduction<V> {
  constructor(
    public value: V,
    /** The subscription that will deliver the value. Resolving or failing it cancels the source. */
    readonly result: DeferredScalarSubscription<unknown>,
  ) {}
}

export type ReducerStage<A, V, T = unknown> = Stage<A, Reduction<V>, T>;

interface Reducer<A, V, T> extends Pick<Behavior, 'fusedLoop'> {
  /** The starting value, from the operator's argument and state. A throw fails the stream. */
  seed: (arg: A, state: unknown) => V;
  /** How many items it needs at most; all of them by default. */
  demand?: (arg: A) => number;
  /** Updates `state.value`, or ends early through `state.result`. It must return at once when `this.done`. */
  onNext: (this: ReducerStage<A, V, T>, value: T) => void;
  /** The result when the source completes: `state.value` by default, and no item for `EMPTY`. A throw fails the stream. */
  finish?: (stage: ReducerStage<A, V, T>) => unknown;
}

/** The behavior of an operator that reads all of its source and emits at most one item. Mark each call pure. */
export function reducer<A, V, T = unknown>({
  seed,
  demand,
  finish,
  ...hooks
}: Reducer<A, V, T>): Behavior<A, Reduction<V>, T> {
  return behavior<A, Reduction<V>, T>({
    ...hooks,
    start(stage): void {
      const result = new DeferredScalarSubscription(stage.downstream, stage);
      stage.downstream.onSubscribe(result);
      try {
        if (!stage.done) stage.state = new Reduction(seed(stage.arg, stage.state), result);
      } catch (error) {
        return result.fail(error);
      }
      if (!stage.done) stage.upstream.request(demand ? demand(stage.arg) : Infinity);
    },
    complete(stage): void {
      const { result } = stage.state;
      let value: unknown;
      try {
        value = finish ? finish(stage) : stage.state.value;
      } catch (error) {
        return result.fail(error);
      }
      if (value === EMPTY) completeEmpty(result);
      else result.resolve(value);
    },
  });
}
