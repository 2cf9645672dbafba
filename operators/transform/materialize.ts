import { invalidArgument } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import type { Cardinality, FilteringOperator, Sum } from '../../src/flowable/cardinality.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { endingWithValue } from '../../src/drains/last-value.js';
import { behavior, finish, type Receipt } from '../../src/stages/stage.js';

/** A signal as a value. See {@link materialize}. */
export type Notification<T> =
  | { readonly kind: 'next'; readonly value: T }
  | { readonly kind: 'error'; readonly error: unknown }
  | { readonly kind: 'complete' };

/**
 * Emits each signal of the source, its end included, as a {@link Notification}, and then completes.
 *
 * ```text
 * source          -a--------#
 * materialize()   -next(a)--(error|)
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead, and holds the last notification until it is requested.
 *
 * @example
 * ```ts
 * import { just, materialize, pipe } from 'rxflume';
 *
 * pipe(just(1), materialize()).subscribe(console.log);
 * // { kind: 'next', value: 1 }
 * // { kind: 'complete' }
 * ```
 */
export function materialize<T>(): <C extends Cardinality>(
  source: Flowable<T, C>,
) => Flowable<Notification<T>, Sum<C, 'one'>> {
  return stageOperator('materialize', wrapping, undefined);
}

const wrapping = /* @__PURE__ */ endingWithValue<undefined>({
  onNext(value): void {
    if (!this.done) this.state.emit({ kind: 'next', value });
  },
  error: (stage, error) => stage.state.resolve({ kind: 'error', error }),
  complete: (stage) => stage.state.resolve({ kind: 'complete' }),
});

/**
 * Turns each {@link Notification} back into its signal. One that ends the stream cancels the source, and an item that
 * is no notification fails it.
 *
 * ```text
 * source            -next(a)--complete--next(b)-|
 * dematerialize()   -a--------|
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead. So a notification that ends the stream is seen only when
 * there is demand.
 *
 * @example
 * ```ts
 * import { dematerialize, just, materialize, pipe } from 'rxflume';
 *
 * pipe(just('a'), materialize(), dematerialize()).subscribe(console.log); // a
 * ```
 */
export function dematerialize<T>(): FilteringOperator<Notification<T>, T> {
  return stageOperator('dematerialize', unwrapping, undefined);
}

const unwrapping = /* @__PURE__ */ behavior<undefined, undefined, Notification<unknown> | undefined>({
  conditional: true,
  onNext(signal): Receipt {
    if (this.done) return;
    if (signal?.kind === 'next') return this.downstream.onNext(signal.value);
    if (signal?.kind === 'error') return this.fail(signal.error);
    if (signal?.kind === 'complete') return finish(this);
    this.reject(
      signal,
      invalidArgument('dematerialize', 'each item', "a notification of kind 'next', 'error' or 'complete'", signal),
    );
  },
});
