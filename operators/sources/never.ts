import { assemble } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { IDLE } from '../../src/stages/stage.js';

/**
 * Neither emits nor ends, and so fits where any stream type is wanted.
 *
 * ```text
 * never()   ------
 * ```
 *
 * **Backpressure:** needs no demand.
 *
 * @example
 * ```ts
 * import { never } from 'rxflume';
 *
 * console.log(never().subscribe().isDisposed); // false
 * ```
 */
export function never(): Flowable<never, never> {
  return assemble('never', (sink) => sink.onSubscribe(IDLE));
}
