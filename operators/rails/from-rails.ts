import { invalidArgument } from '../../src/errors/arguments.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { inputsOf } from '../combine/inputs.js';
import { defer } from '../sources/defer.js';
import type { Input, ValueOf } from '../sources/input.js';
import { ParallelFlowable } from './parallel-flowable.js';

/**
 * Makes a rail of each input, for work that is split already.
 *
 * ```text
 * fromRails([a, b])   -1--2-|
 *                     --x--y--|
 * ```
 *
 * **Backpressure:** each rail passes demand on to its input, with no read-ahead.
 *
 * @example
 * ```ts
 * import { count, eachRail, fromRails, pipe, range, sequential } from 'rxflume';
 *
 * pipe(fromRails([range(1, 3), [7]]), eachRail(count()), sequential()).subscribe(console.log);
 * // 3
 * // 1
 * ```
 */
export function fromRails<A extends readonly Input[]>(inputs: A): ParallelFlowable<ValueOf<A[number]>> {
  const rails = inputsOf('fromRails', inputs) as Flowable<never>[];
  if (rails.length === 0) throw invalidArgument('fromRails', 'the number of inputs', 'at least 1', 0, RangeError);
  return new ParallelFlowable<never>(rails.length, (join) => defer(() => join(rails)));
}
