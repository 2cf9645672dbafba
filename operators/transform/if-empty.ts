import { SubscriptionArbiter, type Plan } from '../../src/drains/arbiter.js';
import { operator, stageOperator } from '../../src/flowable/assembly.js';
import type { Cardinality } from '../../src/flowable/cardinality.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { endingWithValue } from '../../src/drains/last-value.js';
import { completeEmpty } from '../../src/stages/scalar.js';
import { behavior, Stage, type Receipt, type Sink } from '../../src/stages/stage.js';
import { inputOf, type CardinalityOf, type Input, type ValueOf } from '../sources/input.js';

/** The cardinality of a stream of `C` that is replaced by one of `F` when it is empty. */
type OrElse<C extends Cardinality, F extends Cardinality> = C extends 'none' ? F : C extends 'one' ? C : Cardinality;

/**
 * Emits the source's items, or `value` if it completes without any. A Maybe becomes a Single.
 *
 * ```text
 * source              ---|
 * defaultIfEmpty(d)   ---(d|)
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead, and holds the default until it is requested.
 *
 * @example
 * ```ts
 * import { defaultIfEmpty, empty, pipe } from 'rxflume';
 *
 * pipe(empty(), defaultIfEmpty('nothing')).subscribe(console.log); // nothing
 * ```
 */
export function defaultIfEmpty<T, D = T>(
  value: D,
): <C extends Cardinality>(source: Flowable<T, C>) => Flowable<T | D, OrElse<C, 'one'>> {
  return stageOperator('defaultIfEmpty', defaulting, value);
}

const defaulting = /* @__PURE__ */ endingWithValue<unknown>({
  onNext(value): void {
    if (this.done) return;
    this.index = 1;
    this.state.emit(value);
  },
  complete: (stage) => (stage.index === 0 ? stage.state.resolve(stage.arg) : completeEmpty(stage.state)),
});

/**
 * Emits the source's items, or runs `fallback` if it completes without any.
 *
 * ```text
 * source             ---|
 * f                     -x-y-|
 * switchIfEmpty(f)   ----x-y-|
 * ```
 *
 * **Backpressure:** passes demand on, and carries it over to the fallback. No read-ahead.
 *
 * @example
 * ```ts
 * import { empty, just, pipe, switchIfEmpty } from 'rxflume';
 *
 * pipe(empty(), switchIfEmpty(just('fallback'))).subscribe(console.log); // fallback
 * ```
 */
export function switchIfEmpty<T, I extends Input>(
  fallback: I,
): <C extends Cardinality>(source: Flowable<T, C>) => Flowable<T | ValueOf<I>, OrElse<C, CardinalityOf<I>>> {
  const other = inputOf('switchIfEmpty', fallback, 'fallback');
  return operator<unknown, never>('switchIfEmpty', (source, downstream) =>
    new FallbackPlan(downstream as Sink<unknown>, [other, source]).arbiter.open(),
  );
}

class FallbackPlan implements Plan<unknown> {
  readonly arbiter: SubscriptionArbiter<unknown>;
  private readonly witness: Stage<undefined, undefined>;

  constructor(
    downstream: Sink<unknown>,
    /** The sources still to try, the next one last. */
    private readonly sources: Flowable<unknown>[],
  ) {
    this.witness = new Stage(downstream, witnessing, undefined);
    this.arbiter = new SubscriptionArbiter(this.witness, this);
  }

  advance(): Flowable<unknown> | undefined {
    const next = this.witness.index === 0 ? this.sources.pop() : undefined;
    if (!next) this.arbiter.complete();
    return next;
  }

  innerError(error: unknown): void {
    this.arbiter.fail(error);
  }

  release(): void {}
}

/** Sets `index` once an item has passed. */
const witnessing = /* @__PURE__ */ behavior({
  conditional: true,
  onNext(value): Receipt {
    this.index = 1;
    if (!this.done) return this.downstream.onNext(value);
  },
});
