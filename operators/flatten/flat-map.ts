import { checkBoolean, checkFunction, checkOptions, checkPositive } from '../../src/errors/arguments.js';
import { operator, type Untyped } from '../../src/flowable/assembly.js';
import { DEFAULT_PREFETCH } from '../../src/protocol/demand.js';
import type { InnerInput } from '../sources/input.js';
import { attachMerge, type MergeConfig } from './merge-drain.js';
import type { DelayErrorsOptions, FlatteningOperator, InnerMapper } from './types.js';

/** The options of {@link flatMap}. */
export interface FlatMapOptions extends DelayErrorsOptions {
  /** How many inner streams run at once; 128 by default. */
  concurrency?: number | undefined;
  /** How many items are read ahead from each; 128 by default. */
  prefetch?: number | undefined;
}

/**
 * Runs a stream for each item, several at once, and emits their items in the order they arrive. An error cancels the
 * rest and goes ahead of items that wait for demand, unless `delayErrors` is set.
 *
 * ```text
 * source                  -a---b-------|
 * flatMap(x => x--x--x|)  -a--ab-ab--b-|
 * ```
 *
 * **Backpressure:** reads up to `concurrency` items from the source, and `prefetch` ahead from each inner stream.
 *
 * @param options The options, or just the concurrency.
 *
 * @example
 * ```ts
 * import { flatMap, just, map, pipe, timer } from 'rxflume';
 *
 * pipe(just(60, 10), flatMap((ms) => pipe(timer(ms), map(() => ms)))).subscribe(console.log);
 * // 10
 * // 60
 * ```
 */
export function flatMap<T, I extends InnerInput>(
  mapper: (value: T, index: number) => I,
  options?: number | FlatMapOptions,
): FlatteningOperator<T, I> {
  return merging('flatMap', mapper as InnerMapper, options);
}

/** `flatMap` under another operator's name. */
export function merging(name: string, mapper: InnerMapper, options?: number | FlatMapOptions): Untyped {
  const config = mergeConfig(name, mapper, options);
  return operator(name, (source, downstream) => attachMerge(source, downstream, config));
}

/** Checks the arguments of an operator that runs several inner streams at once. */
export function mergeConfig(name: string, mapper: InnerMapper, options?: number | FlatMapOptions): MergeConfig {
  checkFunction(name, 'mapper', mapper);
  const {
    concurrency = DEFAULT_PREFETCH,
    prefetch = DEFAULT_PREFETCH,
    delayErrors = false,
  } = typeof options === 'number' ? { concurrency: options } : checkOptions(name, options);
  return {
    name,
    mapper,
    concurrency: checkPositive(name, 'concurrency', concurrency),
    prefetch: checkPositive(name, 'prefetch', prefetch),
    delayErrors: checkBoolean(name, 'delayErrors', delayErrors),
  };
}
