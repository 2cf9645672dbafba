import type { Cardinality } from '../../src/core/cardinality.js';
import type { Flowable } from '../../src/core/flowable.js';
import { PacedHub, prefetchOption } from '../../src/subjects/paced-hub.js';
import type { PrefetchOptions } from '../time/observe-on.js';
import { ConnectableFlowable } from './connectable.js';

/**
 * Makes a connectable that sends each item to all who are subscribed at the time. Subscribers that come after the end
 * get only the terminal signal, until `reset()` or the next `connect()`.
 *
 * ```text
 * source, from connect()   -a--b--c-|
 * early                    -a--b--c-|
 * late                        ^---c-|
 * ```
 *
 * **Backpressure:** goes at the slowest subscriber's pace, and reads up to `prefetch` items ahead. While there is no
 * subscriber, those items wait for the next one.
 *
 * @example
 * ```ts
 * import { pipe, publish, range } from 'rxflume';
 *
 * const shared = pipe(range(1, 2), publish());
 * shared.subscribe((x) => console.log('a', x));
 * shared.subscribe((x) => console.log('b', x));
 * shared.connect();
 * // a 1
 * // b 1
 * // a 2
 * // b 2
 * ```
 */
export function publish<T>(
  options?: PrefetchOptions,
): <C extends Cardinality>(source: Flowable<T, C>) => ConnectableFlowable<T, C | 'none'> {
  const makeHub = publishing('publish', options);
  return (source) => new ConnectableFlowable('publish', source, makeHub);
}

/** Checks the options, and returns what makes the hub of each run. */
export function publishing(name: string, options: PrefetchOptions | undefined): () => PacedHub<unknown> {
  const prefetch = prefetchOption(name, options);
  return () => new PacedHub(name, prefetch);
}
