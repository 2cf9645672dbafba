import { checkSource } from '../../src/flowable/assembly.js';
import { Flowable } from '../../src/flowable/flowable.js';
import { Stage } from '../../src/stages/stage.js';
import { inputOf, type FlowableOf, type Input } from '../sources/input.js';
import { ignoring } from '../transform/ignore-elements.js';
import { concatSources } from './concat.js';

/**
 * Ignores the source's items, and runs `next` once it has completed. The result has the type of `next`. Folding it in a
 * loop keeps the stack flat.
 *
 * ```text
 * source       -1-2-|
 * b                 -x-|
 * andThen(b)   ------x-|
 * ```
 *
 * **Backpressure:** asks the source for everything, with or without demand, and passes demand to `next`.
 *
 * @example
 * ```ts
 * import { andThen, just, pipe, timer } from 'rxflume';
 *
 * pipe(timer(10), andThen(just('ready'))).subscribe(console.log); // ready
 * ```
 */
export function andThen<I extends Input>(next: I): (source: Flowable<unknown>) => FlowableOf<I> {
  const second = inputOf('andThen', next);
  return (input) => {
    const source = checkSource('andThen', input);
    return concatSources('andThen', [source, second], false, source, mute);
  };
}

function mute(source: Flowable<unknown>): Flowable<unknown> {
  return new Flowable((sink) => source.attach(new Stage(sink, ignoring, undefined)), undefined, '');
}
