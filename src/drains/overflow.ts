import { checkChoice, checkCount, checkOptionalFunction, checkOptions } from '../errors/arguments.js';
import { DEFAULT_CAPACITY } from '../protocol/demand.js';
import type { Overflow } from './outlet.js';

/**
 * What a source that cannot be slowed does with items that nobody has requested. With any of these options they wait
 * at the source; with none, in front of the first stage that waits.
 */
export interface OverflowOptions<T> {
  /**
   * What happens once `capacity` items are waiting.
   *
   * - `'buffer'` (the default) and `'error'`: deliver them, then fail with a `MissingBackpressureError`.
   * - `'drop'`: drop the new item.
   * - `'latest'`: drop the oldest waiting item.
   */
  overflow?: 'buffer' | 'drop' | 'latest' | 'error' | undefined;
  /** How many items may wait. By default 1,000,000 for `'buffer'`, 1 for `'latest'` and 0 for the others. */
  capacity?: number | undefined;
  /** Gets each item that is dropped or that causes the failure. What it throws fails the stream. */
  onDrop?: ((value: T) => void) | undefined;
}

/** Checks the overflow options and turns them into an outlet's policy. */
export function overflowOption<T>(operator: string, options: OverflowOptions<T> | undefined): Overflow<T> {
  const { overflow = 'buffer', capacity: given, onDrop } = checkOptions(operator, options);
  checkChoice(operator, 'overflow', overflow, ['buffer', 'drop', 'latest', 'error']);
  checkOptionalFunction(operator, 'onDrop', onDrop);
  const usual = overflow === 'buffer' ? DEFAULT_CAPACITY : overflow === 'latest' ? 1 : 0;
  const capacity = checkCount(operator, 'capacity', given === undefined ? usual : given);
  const drops = overflow === 'drop' || overflow === 'latest';
  if (!drops && !onDrop) return { capacity, live: options?.overflow === undefined && given === undefined };
  return {
    capacity,
    onFull(value, queue, discard): boolean {
      if (overflow === 'latest' && capacity > 0) {
        queue.offer(value);
        value = queue.poll() as T;
      }
      (onDrop ?? discard)?.(value);
      return drops;
    },
  };
}
