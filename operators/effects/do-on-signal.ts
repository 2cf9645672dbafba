import { checkFunction, checkOptionalFunction, invalidArgument } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import { combineErrors } from '../../src/errors/delayed-errors.js';
import type { Observer, Subscriber } from '../../src/protocol/protocol.js';
import { behavior, type Stage, type Receipt } from '../../src/stages/stage.js';
import { passOn } from './pass-on.js';

/**
 * Calls `action` with the source's error, then passes the error on. If `action` throws another, both arrive in one
 * `AggregateError`.
 *
 * ```text
 * source         -a--#
 * doOnError(f)   -a--#
 * calls of f     ----x
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead.
 *
 * @example
 * ```ts
 * import { doOnError, pipe, throwError } from 'rxflume';
 *
 * pipe(throwError(() => 'boom'), doOnError((error) => console.log('saw', error))).subscribe({ error: console.log });
 * // saw boom
 * // boom
 * ```
 */
export function doOnError<T>(action: (error: unknown) => unknown): MappingOperator<T> {
  checkFunction('doOnError', 'action', action);
  return stageOperator('doOnError', watchingEnd, { name: 'doOnError', error: action });
}

/**
 * Calls `action` when the source completes, before the subscriber hears of it. What it throws fails the stream.
 *
 * ```text
 * source            -a--|
 * doOnComplete(f)   -a--|
 * calls of f        ----x
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead.
 *
 * @example
 * ```ts
 * import { doOnComplete, just, pipe } from 'rxflume';
 *
 * pipe(just('a'), doOnComplete(() => console.log('done'))).subscribe(console.log);
 * // a
 * // done
 * ```
 */
export function doOnComplete<T>(action: () => unknown): MappingOperator<T> {
  checkFunction('doOnComplete', 'action', action);
  return stageOperator('doOnComplete', watchingEnd, { name: 'doOnComplete', complete: action });
}

/**
 * Calls `action` when the source completes or fails, before the subscriber hears of it, and not on cancel. What it
 * throws fails the stream, in one `AggregateError` with the source's error if there is one.
 *
 * ```text
 * source             -a--#
 * doOnTerminate(f)   -a--#
 * calls of f         ----x
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead.
 *
 * @example
 * ```ts
 * import { doOnTerminate, empty, pipe } from 'rxflume';
 *
 * pipe(empty(), doOnTerminate(() => console.log('ending'))).subscribe({ complete: () => console.log('done') });
 * // ending
 * // done
 * ```
 */
export function doOnTerminate<T>(action: () => unknown): MappingOperator<T> {
  checkFunction('doOnTerminate', 'action', action);
  return stageOperator('doOnTerminate', watchingEnd, {
    name: 'doOnTerminate',
    error: () => action(),
    complete: action,
  });
}

/**
 * Shows each item and the end to `observer`, then passes them on. It takes `{ next, error, complete }`, or `{ onNext,
 * onError, onComplete }` as a subject has; each is optional. Throws are treated as in `doOnNext`, {@link doOnError} and
 * {@link doOnComplete}.
 *
 * ```text
 * source        -a--b-|
 * doOnEach(o)   -a--b-|
 * o             -a--b-|
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead. The observer has no say in it, and gets no `onSubscribe`.
 *
 * @example
 * ```ts
 * import { doOnEach, just, pipe } from 'rxflume';
 *
 * pipe(just('a'), doOnEach({ next: (x) => console.log('saw', x), complete: () => console.log('done') })).subscribe();
 * // saw a
 * // done
 * ```
 */
export function doOnEach<T>(observer: Observer<T> | Partial<Omit<Subscriber<T>, 'onSubscribe'>>): MappingOperator<T> {
  if (typeof observer !== 'object' || !observer) throw invalidArgument('doOnEach', 'observer', 'an object', observer);
  const methods = observer as Record<string, (() => unknown) | undefined>;
  const bound = (...names: [string, string]): (() => unknown) | undefined => {
    const name = names[0] in methods ? names[0] : names[1];
    checkOptionalFunction('doOnEach', name, methods[name]);
    return methods[name]?.bind(observer);
  };
  const actions = {
    name: 'doOnEach',
    next: bound('onNext', 'next'),
    error: bound('onError', 'error'),
    complete: bound('onComplete', 'complete'),
  };
  return stageOperator('doOnEach', actions.next ? watchingAll : watchingEnd, actions);
}

interface Actions {
  readonly name: string;
  readonly next?: ((value: unknown) => unknown) | undefined;
  readonly error?: ((error: unknown) => unknown) | undefined;
  readonly complete?: (() => unknown) | undefined;
}

function watchError(stage: Stage<Actions, undefined>, error: unknown): void {
  const { name, error: action } = stage.arg;
  try {
    action?.(error);
  } catch (thrown) {
    if (!Object.is(thrown, error)) error = combineErrors(name, [error, thrown]);
  }
  stage.downstream.onError(error);
}

function watchComplete(stage: Stage<Actions, undefined>): void {
  const action = stage.arg.complete;
  try {
    action?.();
  } catch (error) {
    return stage.downstream.onError(error);
  }
  stage.downstream.onComplete();
}

const watchingEnd = /* @__PURE__ */ behavior<Actions>({
  conditional: true,
  onNext: passOn,
  error: watchError,
  complete: watchComplete,
});

const watchingAll = /* @__PURE__ */ behavior<Actions>({
  conditional: true,
  onNext(value): Receipt {
    if (this.done) return;
    try {
      this.arg.next!(value);
    } catch (error) {
      return this.reject(value, error);
    }
    return this.downstream.onNext(value);
  },
  error: watchError,
  complete: watchComplete,
});
