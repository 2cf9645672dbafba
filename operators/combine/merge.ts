import { checkSource } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { liveInner } from '../flatten/literal.js';
import { attachMerge } from '../flatten/merge-drain.js';
import { inputOf, type Input, type ValueOf } from '../sources/input.js';
import { allAtOnce, assembleJoined, inputsOf, isLive } from './inputs.js';
import type { Joined, JoiningOperator, SumOf } from './types.js';

/**
 * Runs all its inputs at once, however many, and emits their items in the order they arrive. An error cancels the rest.
 *
 * ```text
 * a             -1---2-|
 * b             ---x-----y-|
 * merge(a, b)   -1-x-2---y-|
 * ```
 *
 * **Backpressure:** reads up to 128 items ahead from each input.
 *
 * @example
 * ```ts
 * import { just, merge, timer } from 'rxflume';
 *
 * merge(timer(10), just('now')).subscribe(console.log);
 * // now
 * // 0
 * ```
 */
export function merge<A extends readonly Input[]>(...inputs: A): Joined<A> {
  return mergeSources('merge', inputsOf('merge', inputs), false);
}

/**
 * Like {@link merge}, but an error waits until every input has ended. Several arrive as one `AggregateError`.
 *
 * ```text
 * a                       -1-#
 * b                       --x--y-|
 * mergeDelayError(a, b)   -1x--y-#
 * ```
 *
 * **Backpressure:** reads up to 128 items ahead from each input.
 *
 * @example
 * ```ts
 * import { just, mergeDelayError, throwError } from 'rxflume';
 *
 * mergeDelayError(throwError(() => 'boom'), just(1)).subscribe({ next: console.log, error: console.log });
 * // 1
 * // boom
 * ```
 */
export function mergeDelayError<A extends readonly Input[]>(...inputs: A): Joined<A> {
  return mergeSources('mergeDelayError', inputsOf('mergeDelayError', inputs), true);
}

/**
 * {@link merge} as an operator: runs the source and the inputs at once.
 *
 * ```text
 * source         -1---2-|
 * b              ---x-----y-|
 * mergeWith(b)   -1-x-2---y-|
 * ```
 *
 * **Backpressure:** reads up to 128 items ahead from the source and from each input.
 *
 * @example
 * ```ts
 * import { mergeWith, pipe, timer } from 'rxflume';
 *
 * pipe(timer(10), mergeWith(['now'])).subscribe(console.log);
 * // now
 * // 0
 * ```
 */
export function mergeWith<A extends readonly Input[]>(...inputs: A): JoiningOperator<ValueOf<A[number]>, SumOf<A>> {
  const others = inputsOf('mergeWith', inputs);
  return (source) => mergeSources('mergeWith', [checkSource('mergeWith', source), ...others], false);
}

function mergeSources(name: string, sources: Flowable<unknown>[], delayErrors: boolean): Flowable<never, never> {
  const config = allAtOnce(name, delayErrors);
  // Events would otherwise queue behind the items of `just` or of a short array.
  const inputs = sources.some(isLive)
    ? sources.map((source) => liveInner(source, { liveSource: () => name }, 0))
    : sources;
  return assembleJoined(name, sources, (downstream) => attachMerge(inputOf(name, inputs), downstream, config));
}
