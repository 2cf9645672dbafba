import { invalidArgument } from '../../src/errors/arguments.js';
import type { Cardinality, Product } from '../../src/flowable/cardinality.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { inputOf, type CardinalityOf, type InnerInput, type Input, type ValueOf } from '../sources/input.js';
import { concatenating, type ConcatMapOptions } from './concat-map.js';
import { merging, type FlatMapOptions } from './flat-map.js';
import { switching } from './switch-map.js';
import type { DelayErrorsOptions, InnerMapper } from './types.js';

/** An operator that flattens a stream of streams: a Single of Singles is a Single. */
export type FlattenAllOperator = <I extends InnerInput, C extends Cardinality>(
  source: Flowable<I, C>,
) => Flowable<ValueOf<I>, Product<C, CardinalityOf<I>>>;

/**
 * Runs the streams that the source emits, several at once: {@link flatMap} without a mapper.
 *
 * ```text
 * source       -a---b------|
 * a             -1---2|
 * b                 --x-y|
 * mergeAll()   --1---2x-y--|
 * ```
 *
 * **Backpressure:** reads up to `concurrency` streams from the source, and `prefetch` items ahead from each.
 *
 * @param options The options, or just the concurrency.
 *
 * @example
 * ```ts
 * import { just, mergeAll, pipe, timer } from 'rxflume';
 *
 * pipe(just(timer(10), just('now')), mergeAll()).subscribe(console.log);
 * // now
 * // 0
 * ```
 */
export function mergeAll(options?: number | FlatMapOptions): FlattenAllOperator {
  return merging('mergeAll', itemAsStream('mergeAll'), options);
}

/**
 * Runs the streams that the source emits, one after another: {@link concatMap} without a mapper.
 *
 * ```text
 * source        -a-b--------|
 * a              -1--2|
 * b                   -x-y|
 * concatAll()   --1--2-x-y--|
 * ```
 *
 * **Backpressure:** passes demand to the running stream. No read-ahead unless `prefetch` is set.
 *
 * @example
 * ```ts
 * import { concatAll, just, pipe, timer } from 'rxflume';
 *
 * pipe(just(timer(10), just('then')), concatAll()).subscribe(console.log);
 * // 0
 * // then
 * ```
 */
export function concatAll(options?: ConcatMapOptions): FlattenAllOperator {
  return concatenating('concatAll', itemAsStream('concatAll'), options);
}

/**
 * Runs the newest stream that the source has emitted, and cancels the one before: {@link switchMap} without a mapper.
 *
 * ```text
 * source        -a---b------|
 * a              -1----2|
 * b                  -x-y|
 * switchAll()   --1---x-y---|
 * ```
 *
 * **Backpressure:** asks the source for everything, and passes demand to the running stream with no read-ahead.
 *
 * @example
 * ```ts
 * import { just, pipe, switchAll, timer } from 'rxflume';
 *
 * pipe(just(timer(10), just('newer')), switchAll()).subscribe(console.log); // newer
 * ```
 */
export function switchAll(options?: DelayErrorsOptions): FlattenAllOperator {
  return switching('switchAll', itemAsStream('switchAll'), options);
}

/** Converts the items itself, so that an error blames the item and not a callback that the user never wrote. */
function itemAsStream(operator: string): InnerMapper {
  return (item) => {
    if (typeof item === 'string') throw invalidArgument(operator, 'each item', 'a stream, not a string', item);
    return inputOf(operator, item as Input, 'each item');
  };
}
