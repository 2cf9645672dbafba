import { coreCount } from '../../schedulers/cores.js';
import { checkCount, checkOptions, invalidArgument } from '../../src/errors/arguments.js';
import { checkSource } from '../../src/flowable/assembly.js';
import { DEFAULT_PREFETCH } from '../../src/protocol/demand.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { distribute } from './distributor.js';
import { ParallelFlowable } from './parallel-flowable.js';

/** The options of {@link parallel}. */
export interface ParallelOptions {
  /** How many rails; one for each core by default. */
  rails?: number | undefined;
  /** How many items are read ahead; 128 by default. */
  prefetch?: number | undefined;
}

/**
 * Splits a stream into rails. Each item goes to one rail: the next in turn that has demand, so a slow rail gets fewer.
 * The source's end or error goes to every rail, after the items. Rails share one thread unless `runOnThreads`, from
 * `rxflume/threads`, moves them.
 *
 * ```text
 * source   -1-2-3-4-|
 * rail 1   -1---3---|
 * rail 2   ---2---4-|
 * ```
 *
 * **Backpressure:** reads up to `prefetch` items ahead.
 *
 * @example
 * ```ts
 * import { eachRail, parallel, pipe, range, sequential, toList } from 'rxflume';
 *
 * pipe(range(1, 5), parallel({ rails: 2 }), eachRail(toList()), sequential()).subscribe(console.log);
 * // [ 1, 3, 5 ]
 * // [ 2, 4 ]
 * ```
 */
export function parallel<T>(options?: ParallelOptions): (source: Flowable<T>) => ParallelFlowable<T> {
  const { rails = coreCount(), prefetch = DEFAULT_PREFETCH } = checkOptions('parallel', options);
  if (!(Number.isInteger(rails) && rails > 0)) {
    throw invalidArgument('parallel', 'rails', 'a positive integer', rails, RangeError);
  }
  checkCount('parallel', 'prefetch', prefetch);
  return (input) => {
    const source = checkSource('parallel', input);
    return new ParallelFlowable<T>(rails, (join) => distribute(source, rails, prefetch, join));
  };
}
