import { checkFunction } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import type { Rule } from '../../src/stages/rule.js';
import { behavior, type Receipt } from '../../src/stages/stage.js';

/**
 * Calls `action` with each item, then passes the item on. What it throws fails the stream; a promise that it returns is
 * not awaited.
 *
 * ```text
 * source        -a--b-|
 * doOnNext(f)   -a--b-|
 * calls of f    -a--b
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead.
 *
 * @example
 * ```ts
 * import { doOnNext, just, pipe } from 'rxflume';
 *
 * pipe(just('a'), doOnNext((x) => console.log('saw', x))).subscribe(console.log);
 * // saw a
 * // a
 * ```
 */
export function doOnNext<T>(action: (value: NoInfer<T>) => unknown): MappingOperator<T>;
export function doOnNext<T>(action: (value: T) => unknown): MappingOperator<T>;
// The first signature takes the item type from the source alone, or `console.log` would turn it into `any`.
export function doOnNext<T>(action: (value: T) => unknown): MappingOperator<T> {
  checkFunction('doOnNext', 'action', action);
  return stageOperator('doOnNext', before, action as Action);
}

/**
 * Passes each item on, then calls `action` with it, even if that item made the subscriber cancel. What it throws fails
 * the stream, or is reported as undeliverable after a cancel.
 *
 * ```text
 * source           -a--b-|
 * doAfterNext(f)   -a--b-|
 * calls of f       -a--b
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead.
 *
 * @example
 * ```ts
 * import { doAfterNext, just, pipe } from 'rxflume';
 *
 * pipe(just('a'), doAfterNext((x) => console.log('sent', x))).subscribe(console.log);
 * // a
 * // sent a
 * ```
 */
export function doAfterNext<T>(action: (value: NoInfer<T>) => unknown): MappingOperator<T>;
export function doAfterNext<T>(action: (value: T) => unknown): MappingOperator<T>;
export function doAfterNext<T>(action: (value: T) => unknown): MappingOperator<T> {
  checkFunction('doAfterNext', 'action', action);
  return stageOperator('doAfterNext', after, action as Action);
}

type Action = (value: unknown) => unknown;

const before = /* @__PURE__ */ behavior<Action>({
  conditional: true,
  onNext(value): Receipt {
    if (this.done) return;
    const action = this.arg;
    try {
      action(value);
    } catch (error) {
      return this.reject(value, error);
    }
    return this.downstream.onNext(value);
  },
});

const after = /* @__PURE__ */ behavior<Action>({
  conditional: true,
  onNext(value): Receipt {
    if (this.done) return;
    const action = this.arg;
    const receipt = this.downstream.onNext(value);
    try {
      action(value);
    } catch (error) {
      this.fail(error);
    }
    return receipt;
  },
});

export const doOnNextRule: Rule = {
  name: 'doOnNext',
  behavior: before,
  standalone: true,
  item: (step) => `${step.call(`${step.arg}(value);`)}
    ${step.next()}`,
};
