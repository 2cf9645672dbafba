import { checkCount, invalidArgument } from '../../src/errors/arguments.js';
import { assemble } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { attachSlice } from '../../src/stages/slice.js';

/**
 * Emits `count` consecutive integers from `start`, then completes. `count` may be `Infinity`.
 *
 * ```text
 * range(1, 3)   (123|)
 * ```
 *
 * **Backpressure:** emits on demand.
 *
 * @example
 * ```ts
 * import { range } from 'rxflume';
 *
 * range(5, 2).subscribe(console.log);
 * // 5
 * // 6
 * ```
 */
export function range(start: number, count: number): Flowable<number> {
  return assemble<number>('range', attachSlice, { items: undefined, start, end: checkRange('range', start, count) });
}

/** Checks a run of integers, and returns the one after its last. */
export function checkRange(operator: string, start: number, count: number): number {
  if (!Number.isSafeInteger(start)) throw invalidArgument(operator, 'start', 'a safe integer', start, RangeError);
  if (checkCount(operator, 'count', count) !== Infinity && !Number.isSafeInteger(start + (count - 1))) {
    throw invalidArgument(operator, 'start + count', 'a safe integer', start + count, RangeError);
  }
  return start + count;
}
