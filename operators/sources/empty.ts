import { assemble } from '../../src/flowable/assembly.js';
import type { Completable } from '../../src/flowable/cardinality.js';
import { attachSlice } from '../../src/stages/slice.js';

const NOTHING = { items: undefined, start: 0, end: 0 };

/**
 * Completes at once.
 *
 * ```text
 * empty()   |
 * ```
 *
 * **Backpressure:** needs no demand.
 *
 * @example
 * ```ts
 * import { empty } from 'rxflume';
 *
 * empty().subscribe({ complete: () => console.log('done') }); // done
 * ```
 */
export function empty(): Completable {
  return assemble<never>('empty', attachSlice, NOTHING);
}
