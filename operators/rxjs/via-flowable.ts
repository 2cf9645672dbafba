import type { Observable, OperatorFunction } from 'rxjs';
import { checkFunction, invalidArgument } from '../../src/errors/arguments.js';
import type { Cardinality } from '../../src/flowable/cardinality.js';
import { isFlowable, type Flowable } from '../../src/flowable/flowable.js';
import { applyAll } from '../../src/flowable/pipe.js';
import type { Step } from '../../src/flowable/pipe-types.js';
import { inputOf } from '../sources/input.js';
import { toObservable } from './to-observable.js';

/** The signatures of {@link viaFlowable}. For more than nine operators, join some with `compose`. */
// prettier-ignore
export interface ViaFlowable {
  <T>(): OperatorFunction<T, T>;
  <T, K extends Cardinality, R>(a: Step<Flowable<T, K>, Flowable<R>>): OperatorFunction<T, R>;
  <T, K extends Cardinality, A, R>(a: Step<Flowable<T, K>, A>, b: Step<A, Flowable<R>>): OperatorFunction<T, R>;
  <T, K extends Cardinality, A, B, R>(a: Step<Flowable<T, K>, A>, b: Step<A, B>, c: Step<B, Flowable<R>>): OperatorFunction<T, R>;
  <T, K extends Cardinality, A, B, C, R>(a: Step<Flowable<T, K>, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, Flowable<R>>): OperatorFunction<T, R>;
  <T, K extends Cardinality, A, B, C, D, R>(a: Step<Flowable<T, K>, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, Flowable<R>>): OperatorFunction<T, R>;
  <T, K extends Cardinality, A, B, C, D, E, R>(a: Step<Flowable<T, K>, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, Flowable<R>>): OperatorFunction<T, R>;
  <T, K extends Cardinality, A, B, C, D, E, F, R>(a: Step<Flowable<T, K>, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, Flowable<R>>): OperatorFunction<T, R>;
  <T, K extends Cardinality, A, B, C, D, E, F, G, R>(a: Step<Flowable<T, K>, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, Flowable<R>>): OperatorFunction<T, R>;
  <T, K extends Cardinality, A, B, C, D, E, F, G, H, R>(a: Step<Flowable<T, K>, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, Flowable<R>>): OperatorFunction<T, R>;
}

/**
 * Runs rxflume's operators as one RxJS operator. Unsubscribing cancels them, so put `takeUntil` or `takeUntilDestroyed`
 * after it; before it, they only complete its source, and the items that wait are still worked off.
 *
 * **Backpressure:** holds among these operators only. An Observable cannot be slowed, so up to 1,000,000 items wait in
 * front of the first operator that waits.
 *
 * @example
 * ```ts
 * import { map, of } from 'rxjs';
 * import { mapAsync } from 'rxflume';
 * import { viaFlowable } from 'rxflume/rxjs';
 *
 * of('a', 'bb')
 *   .pipe(viaFlowable(mapAsync(async (text) => text.length, { concurrency: 4 })), map((n) => n * 10))
 *   .subscribe(console.log);
 * // 10
 * // 20
 * ```
 */
export const viaFlowable: ViaFlowable = (...operators: unknown[]) => {
  operators.forEach((operator, i) => checkFunction('viaFlowable', `operator ${i + 1}`, operator));
  return (source: Observable<unknown>): Observable<never> => {
    const result: unknown = applyAll(inputOf('viaFlowable', source, 'source'), operators);
    if (!isFlowable(result)) throw invalidArgument('viaFlowable', "the last operator's result", 'a Flowable', result);
    return toObservable(result) as Observable<never>;
  };
};
