import { checkFunction, checkOptionalFunction, invalidArgument } from '../../src/errors/arguments.js';
import { checkSource } from '../../src/flowable/assembly.js';
import type { Cardinality, MappingOperator } from '../../src/flowable/cardinality.js';
import { isFlowable, type Flowable } from '../../src/flowable/flowable.js';
import type { Observer } from '../../src/protocol/protocol.js';
import { doFinally } from '../effects/do-finally.js';
import { doOnNext } from '../effects/do-on-next.js';
import { doOnComplete } from '../effects/do-on-signal.js';
import { onErrorResumeNext } from '../errors/on-error-resume-next.js';
import { defer } from '../sources/defer.js';
import { innerOf, type CardinalityOf, type InnerInput, type ValueOf } from '../sources/input.js';

/** What {@link tap} can watch. */
export interface TapObserver<T> extends Observer<T> {
  /** Runs before the source is subscribed. */
  subscribe?: (() => void) | undefined;
  /** Runs when the source is left before it has ended. */
  unsubscribe?: (() => void) | undefined;
  /** Runs last, however the stream ends. */
  finalize?: (() => void) | undefined;
}

/**
 * Watches a stream, as in RxJS: {@link doOnNext} when given a function, and every signal when given an observer. What
 * `error` throws takes the place of the error.
 *
 * ```text
 * source  -a-b-|
 * calls    a b
 * tap(f)  -a-b-|
 * ```
 *
 * **Backpressure:** passes demand on. No read-ahead.
 *
 * @example
 * ```ts
 * import { of, pipe, tap } from 'rxflume';
 *
 * pipe(of(1), tap({ next: console.log, complete: () => console.log('done') })).subscribe();
 * // 1
 * // done
 * ```
 */
export function tap<T>(observer?: TapObserver<NoInfer<T>> | ((value: NoInfer<T>) => unknown)): MappingOperator<T>;
export function tap<T>(observer: TapObserver<T> | ((value: T) => unknown)): MappingOperator<T>;
export function tap<T>(
  next: ((value: T) => unknown) | null | undefined,
  error?: ((error: unknown) => unknown) | null,
  complete?: (() => unknown) | null,
): MappingOperator<T>;
export function tap(first?: unknown, error?: unknown, complete?: unknown): MappingOperator<unknown> {
  if (typeof first === 'function' && !error && !complete) return doOnNext(first as (value: unknown) => unknown);
  if (first && typeof first !== 'function' && typeof first !== 'object') {
    throw invalidArgument('tap', 'observer', 'a function or an object', first);
  }
  const observer: TapObserver<unknown> =
    first && typeof first === 'object'
      ? first
      : ({ next: first ?? undefined, error: error ?? undefined, complete: complete ?? undefined } as Observer<unknown>);
  for (const name of ['next', 'error', 'complete', 'subscribe', 'unsubscribe', 'finalize'] as const) {
    checkOptionalFunction('tap', name, observer[name]);
  }
  return (input) => {
    const source = checkSource('tap', input);
    return defer(() => watched(source, observer)) as typeof input;
  };
}

/** One subscription of `tap`. */
function watched(source: Flowable<unknown>, observer: TapObserver<unknown>): Flowable<unknown> {
  let ended = false;
  // A subject is an observer too, but its `subscribe` is no hook.
  if (!isFlowable(observer)) observer.subscribe?.();
  return source.pipe(
    onErrorResumeNext((error): never => {
      ended = true;
      observer.error?.(error);
      throw error;
    }),
    doOnNext((value) => observer.next?.(value)),
    doOnComplete(() => {
      ended = true;
      observer.complete?.();
    }),
    doFinally(() => {
      if (!ended) observer.unsubscribe?.();
      observer.finalize?.();
    }),
  );
}

/**
 * RxJS's name for {@link onErrorResumeNext}. The handler also gets `caught`, the guarded stream, and returning that
 * starts it again.
 *
 * ```text
 * source         -a-#
 * fallback          -b-|
 * catchError(f)  -a--b-|
 * ```
 *
 * **Backpressure:** passes demand on, and what is unmet goes to the fallback. No read-ahead.
 *
 * @example
 * ```ts
 * import { catchError, of, pipe, throwError } from 'rxflume';
 *
 * pipe(throwError(() => 'offline'), catchError((error) => of(`cached: ${error}`))).subscribe(console.log);
 * // cached: offline
 * ```
 */
export function catchError<T, I extends InnerInput>(
  handler: (error: unknown, caught: Flowable<T>) => I,
): <C extends Cardinality>(source: Flowable<T, C>) => Flowable<T | ValueOf<I>, C | CardinalityOf<I>> {
  checkFunction('catchError', 'handler', handler);
  return (source) => {
    const resume = onErrorResumeNext((error): Flowable<unknown> => innerOf('catchError', handler(error, caught)));
    const caught = resume(checkSource('catchError', source)) as Flowable<never, never>;
    return caught;
  };
}

/**
 * RxJS's name for {@link doFinally}: calls `action` after a completion, an error or a cancel. The order of teardown is
 * not RxJS's: when the source ends, a later `finalize` runs first, and a stream that follows, as in `concat` or `retry`,
 * may already have started. To release something before that, use {@link using}.
 *
 * ```text
 * source       -a-|
 * finalize(f)  -a-|
 * call            f
 * ```
 *
 * **Backpressure:** passes demand on. No read-ahead.
 *
 * @example
 * ```ts
 * import { finalize, of, pipe } from 'rxflume';
 *
 * pipe(of(1), finalize(() => console.log('over'))).subscribe(console.log);
 * // 1
 * // over
 * ```
 */
export function finalize<T>(action: () => unknown): MappingOperator<T> {
  checkFunction('finalize', 'action', action);
  return doFinally(action);
}
