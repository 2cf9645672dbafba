import { checkSource } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { inputOf, type Input, type ValueOf } from '../sources/input.js';
import { concatSources } from './concat.js';
import { inputsOf } from './inputs.js';
import type { JoiningOperator, LengthOf, SumOf } from './types.js';

/**
 * {@link concat} as an operator: runs the inputs one after another once the source has completed. Folding it in a loop
 * keeps the stack flat.
 *
 * ```text
 * source          -1-2-|
 * b                    -x-|
 * concatWith(b)   -1-2--x-|
 * ```
 *
 * **Backpressure:** passes demand to the running stream, and carries what is left to the next. No read-ahead.
 *
 * @example
 * ```ts
 * import { concatWith, pipe, timer } from 'rxflume';
 *
 * pipe(timer(10), concatWith(['then'])).subscribe(console.log);
 * // 0
 * // then
 * ```
 */
export function concatWith<A extends readonly Input[]>(...inputs: A): JoiningOperator<ValueOf<A[number]>, SumOf<A>> {
  return between('concatWith', [], inputsOf('concatWith', inputs));
}

/**
 * Emits the values, and then subscribes to the source. Folding it in a loop keeps the stack flat.
 *
 * ```text
 * source         --a-b-|
 * startWith(x)   x-a-b-|
 * ```
 *
 * **Backpressure:** emits the values on demand, and passes what is left on. No read-ahead. In front of a source that is
 * known to be live, it emits them at once, so that no event is missed.
 *
 * @example
 * ```ts
 * import { just, pipe, startWith } from 'rxflume';
 *
 * pipe(just('row'), startWith('header')).subscribe(console.log);
 * // header
 * // row
 * ```
 */
export function startWith<A extends readonly unknown[]>(...values: A): JoiningOperator<A[number], LengthOf<A>> {
  return between('startWith', [inputOf('startWith', values)], []);
}

/**
 * Emits the values once the source has completed. Folding it in a loop keeps the stack flat.
 *
 * ```text
 * source       -a-b-|
 * endWith(x)   -a-b-(x|)
 * ```
 *
 * **Backpressure:** passes demand on, and emits the values on demand. No read-ahead.
 *
 * @example
 * ```ts
 * import { endWith, just, pipe } from 'rxflume';
 *
 * pipe(just('row'), endWith('footer')).subscribe(console.log);
 * // row
 * // footer
 * ```
 */
export function endWith<A extends readonly unknown[]>(...values: A): JoiningOperator<A[number], LengthOf<A>> {
  return between('endWith', [], [inputOf('endWith', values)]);
}

function between(
  name: string,
  before: Flowable<unknown>[],
  after: Flowable<unknown>[],
): (source: Flowable<unknown>) => Flowable<never, never> {
  return (input) => {
    const source = checkSource(name, input);
    return concatSources(name, [...before, source, ...after], false, source);
  };
}
