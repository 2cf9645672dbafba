import type { Cardinality } from '../../src/flowable/cardinality.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { PacedMulticaster, prefetchOption } from '../../src/subjects/paced-multicaster.js';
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
 * **Backpressure:** goes at the slowest subscriber's pace, and reads up to `prefetch` items ahead. The events of a live
 * source go on at once, to a backlog for each subscriber. While there is no subscriber, those items wait for the next
 * one.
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
  const makeMulticaster = publishing('publish', options);
  return (source) => new ConnectableFlowable('publish', source, makeMulticaster);
}

/** Checks the options, and returns what makes the multicaster of each run. */
export function publishing(name: string, options: PrefetchOptions | undefined): () => PacedMulticaster<unknown> {
  const prefetch = prefetchOption(name, options);
  return () => new PacedMulticaster(name, prefetch);
}
