import { checkFunction } from '../../src/errors/arguments.js';
import { stageOperator, type Untyped } from '../../src/flowable/assembly.js';
import type { FilteringOperator, MappingOperator } from '../../src/flowable/cardinality.js';
import { COMPLETE, EMPTY } from '../../src/protocol/sentinels.js';
import { discard } from '../../src/stages/discard.js';
import { behavior, finish, type Receipt, type Stage } from '../../src/stages/stage.js';
import { failurePolicy, type FailureHandler, type FailurePolicy } from './failure-handler.js';
import { checkPredicate } from '../transform/predicate.js';

/**
 * Like {@link map}, but `handler` decides what happens when `mapper` throws. A retry is immediate, with the same index.
 * A Single stays a Single when the handler can neither skip nor stop.
 *
 * ```text
 * source                    -1--x--3-|
 * mapTry(double, 'skip')    -2-----6-|
 * ```
 *
 * **Backpressure:** passes demand on, and asks for one more for each item skipped. No read-ahead.
 *
 * @example
 * ```ts
 * import { just, mapTry, pipe } from 'rxflume';
 *
 * pipe(just('[1]', '[', '[3]'), mapTry((text) => JSON.parse(text) as number[], 'skip')).subscribe(console.log);
 * // [ 1 ]
 * // [ 3 ]
 * ```
 */
export function mapTry<T, R>(
  mapper: (value: T, index: number) => R,
  handler: FailureHandler<'error' | 'retry'>,
): MappingOperator<T, R>;
export function mapTry<T, R>(mapper: (value: T, index: number) => R, handler: FailureHandler): FilteringOperator<T, R>;
export function mapTry(mapper: Step, handler: FailureHandler): Untyped {
  checkFunction('mapTry', 'mapper', mapper);
  return trying('mapTry', mapper, handler);
}

/**
 * Like {@link filter}, but `handler` decides what happens when `predicate` throws. A retry is immediate, with the same
 * index.
 *
 * ```text
 * source                      -1--2--x--3-|
 * filterTry(isOdd, 'stop')    -1-----|
 * ```
 *
 * **Backpressure:** passes demand on, and asks for one more for each item dropped or skipped. No read-ahead.
 *
 * @example
 * ```ts
 * import { filterTry, just, pipe } from 'rxflume';
 *
 * const links = just('https://example.com', 'no link', 'ftp://example.com');
 * pipe(links, filterTry((link) => new URL(link).protocol === 'https:', 'skip')).subscribe(console.log);
 * // https://example.com
 * ```
 */
export function filterTry<T, S extends T>(
  predicate: (value: T, index: number) => value is S,
  handler: FailureHandler,
): FilteringOperator<T, S>;
export function filterTry<T>(
  predicate: (value: T, index: number) => unknown,
  handler: FailureHandler,
): FilteringOperator<T>;
export function filterTry(predicate: Step, handler: FailureHandler): Untyped {
  checkPredicate('filterTry', 'predicate', predicate);
  return trying('filterTry', (value, index) => (predicate(value, index) ? value : EMPTY), handler);
}

/**
 * Calls `action` with each item and then emits it, and `handler` decides what happens when `action` throws. A retry is
 * immediate. A Single stays a Single when the handler can neither skip nor stop.
 *
 * ```text
 * source                        -a--x--b-|
 * doOnNextTry(check, 'skip')    -a-----b-|
 * ```
 *
 * **Backpressure:** passes demand on, and asks for one more for each item skipped. No read-ahead.
 *
 * @example
 * ```ts
 * import { doOnNextTry, just, pipe } from 'rxflume';
 *
 * let writes = 0;
 * const save = (): void => {
 *   if (++writes < 3) throw new Error('locked');
 * };
 * const saved = pipe(just('row'), doOnNextTry(save, (_error, attempt) => (attempt < 5 ? 'retry' : 'error')));
 * saved.subscribe((row) => console.log(row, writes)); // row 3
 * ```
 */
export function doOnNextTry<T>(
  action: (value: T) => void,
  handler: FailureHandler<'error' | 'retry'>,
): MappingOperator<T>;
export function doOnNextTry<T>(action: (value: T) => void, handler: FailureHandler): FilteringOperator<T>;
export function doOnNextTry(action: (value: unknown) => void, handler: FailureHandler): Untyped {
  checkFunction('doOnNextTry', 'action', action);
  return trying('doOnNextTry', (value) => (action(value), value), handler);
}

/** Returns the item to emit, or `EMPTY` to drop it. */
type Step = (value: unknown, index: number) => unknown;

interface Trial {
  readonly step: Step;
  readonly policy: FailurePolicy;
}

function trying(name: string, step: Step, handler: FailureHandler): Untyped {
  return stageOperator(name, attempting, { step, policy: failurePolicy(name, 'handler', handler) });
}

/** Returns the item to emit, `EMPTY` to drop it or `COMPLETE` to stop, or throws what the stream fails with. */
function attempt(stage: Stage<Trial, undefined>, value: unknown): unknown {
  const { step, policy } = stage.arg;
  const index = stage.index++;
  for (let failures = 1; !stage.done; failures++) {
    try {
      return step(value, index);
    } catch (error) {
      if (stage.done) throw error;
      const action = policy(error, failures);
      if (action !== 'retry') return action === 'skip' ? EMPTY : COMPLETE;
    }
  }
  discard(stage, value);
  return COMPLETE;
}

const attempting = /* @__PURE__ */ behavior<Trial>({
  conditional: true,
  onNext(value): Receipt {
    try {
      value = attempt(this, value);
    } catch (error) {
      return this.reject(value, error);
    }
    if (value === EMPTY) return this.drop();
    return value === COMPLETE ? finish(this) : this.downstream.onNext(value);
  },
});
