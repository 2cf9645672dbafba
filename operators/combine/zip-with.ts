import { checkOptionalFunction } from '../../src/errors/arguments.js';
import { checkSource } from '../../src/flowable/assembly.js';
import type { Cardinality, Least } from '../../src/flowable/cardinality.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { inputOf, type CardinalityOf, type Input, type ValueOf } from '../sources/input.js';
import { zipSources, type Combiner } from './zip.js';

/**
 * {@link zip} as an operator: joins each item with the item of `other` in the same place, until either runs out.
 * Without a combiner it emits pairs.
 *
 * ```text
 * source                    -1-2-----3-|
 * b                         --x---y-|
 * zipWith(b, (a, b) => …)   --A---B-|
 * ```
 *
 * **Backpressure:** reads up to 128 items ahead from each of the two.
 *
 * @example
 * ```ts
 * import { just, pipe, range, zipWith } from 'rxflume';
 *
 * pipe(just('gold', 'silver'), zipWith(range(1, 10), (medal, place) => `${place}. ${medal}`)).subscribe(console.log);
 * // 1. gold
 * // 2. silver
 * ```
 */
export function zipWith<I extends Input>(
  other: I,
): <T, C extends Cardinality>(source: Flowable<T, C>) => Flowable<[T, ValueOf<I>], Least<C, CardinalityOf<I>>>;
export function zipWith<T, I extends Input, R>(
  other: I,
  combiner: (value: T, other: ValueOf<I>) => R,
): <C extends Cardinality>(source: Flowable<T, C>) => Flowable<R, Least<C, CardinalityOf<I>>>;
export function zipWith(other: Input, combiner?: Combiner): (source: Flowable<unknown>) => Flowable<never, never> {
  const second = inputOf('zipWith', other);
  checkOptionalFunction('zipWith', 'combiner', combiner);
  return (source) => zipSources('zipWith', [checkSource('zipWith', source), second], combiner);
}
