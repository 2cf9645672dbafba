import { assemble } from '../../src/core/assembly.js';
import type { Completable } from '../../src/core/cardinality.js';
import { attachSlice } from '../../src/core/slice.js';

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
