import { completeEmpty, DeferredScalarSubscription } from '../../src/stages/scalar.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import { behavior, type Behavior, type Stage } from '../../src/stages/stage.js';
import { discardAtEnd } from '../effects/held-items.js';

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
  /** The source's items that a value other than `EMPTY` holds. A cancel or an error discards them. */
  held?: (value: V, arg: A) => Iterable<unknown>;
}

/** The behavior of an operator that reads all of its source and emits at most one item. Mark each call pure. */
export function reducer<A, V, T = unknown>({
  seed,
  demand,
  finish,
  held,
  ...hooks
}: Reducer<A, V, T>): Behavior<A, Reduction<V>, T> {
  return behavior<A, Reduction<V>, T>({
    ...hooks,
    start(stage): void {
      if (held) discardAtEnd(stage, () => heldBy(stage, held));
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
      if (result.done) return;
      // From here on the items are in the result, which is delivered or discarded as one.
      if (held) stage.state.value = EMPTY as V;
      if (value === EMPTY) completeEmpty(result);
      else result.resolve(value);
    },
  });
}

function heldBy<A, V>(
  { state, arg }: { state: unknown; arg: A },
  held: (value: V, arg: A) => Iterable<unknown>,
): Iterable<unknown> {
  return state instanceof Reduction && state.value !== EMPTY ? held(state.value as V, arg) : [];
}
