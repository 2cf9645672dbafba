import { assemble } from '../../src/flowable/assembly.js';
import { attachEager } from '../flatten/concat-map-eager.js';
import { inputOf, type Input } from '../sources/input.js';
import { allAtOnce, inputsOf } from './inputs.js';
import type { Joined } from './types.js';

/**
 * Runs all its inputs at once, however many, and emits their items in the order of the inputs. An error cancels the
 * rest, and goes ahead of items that wait for their turn or for demand.
 *
 * ```text
 * a                   -1---2-|
 * b                   --x------y-|
 * concatEager(a, b)   -1---2-x-y-|
 * ```
 *
 * **Backpressure:** reads up to 128 items ahead from each input.
 *
 * @example
 * ```ts
 * import { concatEager, timer } from 'rxflume';
 *
 * concatEager(timer(10), ['held back']).subscribe(console.log);
 * // 0
 * // held back
 * ```
 */
export function concatEager<A extends readonly Input[]>(...inputs: A): Joined<A> {
  const sources = inputOf('concatEager', inputsOf('concatEager', inputs));
  const config = allAtOnce('concatEager', false);
  return assemble<never>('concatEager', (downstream) => attachEager(sources, downstream, config));
}
