import { signalOption } from '../../src/disposables/abort.js';
import { checkSource } from '../../src/flowable/assembly.js';
import type { SignalOptions } from '../../src/protocol/protocol.js';
import { Outcome, promiseOf, type AtMostOne, type ResultOf } from './outcome.js';

/**
 * Subscribes to a Single, Maybe or Completable and promises its item, or `undefined` when it has none. The promise
 * settles when the stream ends. An abort cancels the stream and rejects with the signal's reason.
 *
 * **Backpressure:** asks for everything. A second item is a `TooManyElementsError`.
 *
 * @example
 * ```ts
 * import { pipe, range, toList, toPromise } from 'rxflume';
 *
 * console.log(await pipe(range(1, 3), toList(), toPromise())); // [ 1, 2, 3 ]
 * ```
 */
export function toPromise(
  options?: SignalOptions,
): <T, C extends 'one' | 'none'>(source: AtMostOne<T, C>) => Promise<ResultOf<T, C>> {
  const signal = signalOption('toPromise', options);
  return (source) =>
    promiseOf(new Outcome('toPromise', 'only'), checkSource('toPromise', source), signal, () => undefined);
}
