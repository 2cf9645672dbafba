import { checkBoolean, checkOptions, checkPositive } from '../../src/errors/arguments.js';
import { DEFAULT_PREFETCH } from '../../src/protocol/demand.js';
import { Flowable } from '../../src/flowable/flowable.js';
import { behavior, Stage } from '../../src/stages/stage.js';
import { attachMerge } from '../flatten/merge-drain.js';
import type { DelayErrorsOptions } from '../flatten/types.js';
import { inputOf } from '../sources/input.js';
import { joinOperator, type ParallelFlowable } from './parallel-flowable.js';

/** The options of {@link sequential}. */
export interface SequentialOptions extends DelayErrorsOptions {
  /** How many items are read ahead from each rail; 128 by default. */
  prefetch?: number | undefined;
}

/**
 * Rejoins the rails, and emits their items in the order they arrive, which need not be the source's. An error cancels
 * the other rails, unless `delayErrors` is set; then an error that reaches several rails counts once.
 *
 * ```text
 * rail 1         -1-----3-|
 * rail 2         ---2-4-|
 * sequential()   -1-2-4-3-|
 * ```
 *
 * **Backpressure:** reads up to `prefetch` items ahead from each rail.
 *
 * @example
 * ```ts
 * import { fromRails, just, pipe, sequential, timer } from 'rxflume';
 *
 * pipe(fromRails([timer(10), just(7)]), sequential()).subscribe(console.log);
 * // 7
 * // 0
 * ```
 */
export function sequential<T>(options?: SequentialOptions): (source: ParallelFlowable<T>) => Flowable<T> {
  const name = 'sequential';
  const { prefetch = DEFAULT_PREFETCH, delayErrors = false } = checkOptions(name, options);
  checkPositive(name, 'prefetch', prefetch);
  checkBoolean(name, 'delayErrors', delayErrors);
  return joinOperator<T>(name, (rails) => {
    const seen = new Set<unknown>();
    const mapper = (rail: unknown): Flowable<unknown> =>
      new Flowable((sink) => (rail as Flowable<T>).attach(new Stage(sink, failingOnce, seen)), undefined, '');
    const config = { name, mapper, concurrency: Infinity, prefetch, delayErrors };
    return new Flowable((downstream) => attachMerge(inputOf(name, rails), downstream, config), undefined, '');
  });
}

const failingOnce = /* @__PURE__ */ behavior<Set<unknown>>({
  transparent: true,
  onNext(value): void {
    if (!this.done) this.downstream.onNext(value);
  },
  error({ arg: seen, downstream }, error): void {
    if (seen.has(error)) return downstream.onComplete();
    seen.add(error);
    downstream.onError(error);
  },
});
