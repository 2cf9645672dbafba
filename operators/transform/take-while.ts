import { checkBoolean, checkOptions } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import type { FilteringOperator } from '../../src/flowable/cardinality.js';
import { testItem, type Rule } from '../../src/stages/rule.js';
import { behavior, finish, type Receipt, type Stage } from '../../src/stages/stage.js';
import { checkPredicate } from './predicate.js';

/** The options of {@link takeWhile}. */
export interface TakeWhileOptions {
  /** Also emit the item that fails the test. */
  inclusive?: boolean | undefined;
}

/**
 * Emits items while they pass `predicate`. At the first that does not, it cancels the source and completes. A type
 * guard narrows the item type, unless `inclusive` is set.
 *
 * ```text
 * source                  -1--2--3--1-|
 * takeWhile(x => x < 3)   -1--2--|
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead.
 *
 * @example
 * ```ts
 * import { pipe, range, takeWhile } from 'rxflume';
 *
 * pipe(range(1, Infinity), takeWhile((x) => x < 2, { inclusive: true })).subscribe(console.log);
 * // 1
 * // 2
 * ```
 */
export function takeWhile<T, S extends T>(
  predicate: (value: T, index: number) => value is S,
  options?: { inclusive?: false | undefined },
): FilteringOperator<T, S>;
export function takeWhile<T>(
  predicate: (value: T, index: number) => unknown,
  options?: TakeWhileOptions,
): FilteringOperator<T>;
export function takeWhile(predicate: Predicate, options?: TakeWhileOptions): FilteringOperator<unknown> {
  checkPredicate('takeWhile', 'predicate', predicate);
  const { inclusive = false } = checkOptions('takeWhile', options);
  return stageOperator(
    'takeWhile',
    checkBoolean('takeWhile', 'inclusive', inclusive) ? takingThrough : taking,
    predicate,
  );
}

type Predicate = (value: unknown, index: number) => unknown;

const taking = /* @__PURE__ */ behavior<Predicate>({
  conditional: true,
  onNext(value): Receipt {
    if (this.done) return;
    const predicate = this.arg;
    try {
      if (!predicate(value, this.index++)) return finish(this);
    } catch (error) {
      return this.reject(value, error);
    }
    return this.downstream.onNext(value);
  },
});

/** It does not fuse: a poll cannot say that its item is the last, so the end would wait for more demand. */
const takingThrough = /* @__PURE__ */ behavior<Predicate>({
  conditional: true,
  onNext(value): Receipt {
    if (this.done) return;
    const predicate = this.arg;
    let passed: unknown;
    try {
      passed = predicate(value, this.index++);
    } catch (error) {
      return this.reject(value, error);
    }
    return passed ? this.downstream.onNext(value) : finishWith(this, value);
  },
});

function finishWith(stage: Stage<Predicate, undefined>, value: unknown): void {
  // Cancelled first, so that a request from the last `onNext` starts no work.
  stage.cancel();
  stage.downstream.onNext(value);
  stage.downstream.onComplete();
}

export const takeThroughRule: Rule = {
  name: 'takeWhile',
  behavior: takingThrough,
  item: (step) => testItem(step, step.next, () => step.leave(step.use('finishWith', finishWith))),
};

export const takeWhileRule: Rule = {
  name: 'takeWhile',
  behavior: taking,
  standalone: true,
  item: (step) => testItem(step, step.next, step.finish),
};
