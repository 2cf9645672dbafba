import { checkSource } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import type { Flowable } from '../../src/flowable/flowable.js';

/**
 * Tells the compiler that the items are of type `R`, like `as`. Nothing is checked and no stage is added; {@link
 * ofType} does check.
 *
 * ```text
 * source      -a--b-|
 * cast<R>()   -a--b-|
 * ```
 *
 * **Backpressure:** that of the source.
 *
 * @example
 * ```ts
 * import { cast, just, pipe } from 'rxflume';
 *
 * pipe(just<unknown>('a'), cast<string>()).subscribe((text) => console.log(text.toUpperCase())); // A
 * ```
 */
export function cast<R>(): MappingOperator<unknown, R> {
  return (source) => checkSource('cast', source) as Flowable<R, never>;
}
