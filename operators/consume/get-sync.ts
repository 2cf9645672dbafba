import { checkSource } from '../../src/flowable/assembly.js';
import { FlumeError } from '../../src/errors/errors.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import { consume } from '../../src/flowable/subscribe.js';
import { Outcome, type AtMostOne, type ResultOf } from './outcome.js';

/**
 * Returns the item of a Single or Maybe that ends synchronously, or `undefined` when it has none, and throws its error.
 * A stream that is still running is cancelled, and the error thrown has the code `ERR_NOT_SYNCHRONOUS`.
 *
 * **Backpressure:** asks for everything. A second item is a `TooManyElementsError`.
 *
 * @example
 * ```ts
 * import { count, getSync, pipe, range } from 'rxflume';
 *
 * console.log(pipe(range(1, 3), count(), getSync())); // 3
 * ```
 */
export function getSync(): <T, C extends 'one' | 'none'>(source: AtMostOne<T, C>) => ResultOf<T, C> {
  return runNow as never;
}

function runNow(source: Flowable<unknown>): unknown {
  const outcome = new Outcome('getSync', 'only');
  consume(checkSource('getSync', source), outcome.sink);
  if (!outcome.sink.done) {
    outcome.sink.cancel();
    throw new FlumeError('getSync: the source did not end synchronously. Use toPromise', 'ERR_NOT_SYNCHRONOUS');
  }
  if (outcome.error !== EMPTY) throw outcome.error;
  return outcome.value === EMPTY ? undefined : outcome.value;
}
