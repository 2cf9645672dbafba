import type { FilteringOperator, MappingOperator } from '../../src/flowable/cardinality.js';
import type { Untyped } from '../../src/flowable/assembly.js';
import type { ReplayOptions } from '../../src/subjects/replay-buffer.js';
import type { PrefetchOptions } from '../time/observe-on.js';
import { ConnectableFlowable } from './connectable.js';
import { publishing } from './publish.js';
import { counted } from './ref-count.js';
import { replaying, type AgelessReplayOptions } from './replay.js';

/**
 * Shares one run of the source among its subscribers: {@link publish}, then {@link refCount}. The first subscriber
 * starts the run, and the last to leave cancels it. It resets before it delivers a terminal signal, so `retry` and
 * `repeat` after it start a new run.
 *
 * ```text
 * source   -a--b--c-|
 * first    -a--b--c-|
 * second      ^---c-|
 * ```
 *
 * **Backpressure:** goes at the slowest subscriber's pace, and reads up to `prefetch` items ahead. The events of a live
 * source go on at once, to a backlog for each subscriber.
 *
 * @example
 * ```ts
 * import { defer, pipe, share, timer } from 'rxflume';
 *
 * const tick = pipe(defer(() => (console.log('started'), timer(10))), share());
 * tick.subscribe(() => console.log('a'));
 * tick.subscribe(() => console.log('b'));
 * // started
 * // a
 * // b
 * ```
 */
export function share<T>(options?: PrefetchOptions): FilteringOperator<T> {
  const makeMulticaster = publishing('share', options);
  return (source) => counted('share', new ConnectableFlowable('share', source, makeMulticaster));
}

/**
 * Shares one run of the source, and gives late subscribers the items so far, within `size` and `maxAge`. When the last
 * subscriber leaves it cancels the source and forgets the items, and after an error it starts afresh. A run that has
 * completed is kept, and replayed to all who come later.
 *
 * ```text
 * source         -a-b----c-|
 * first          -a-b----c-|
 * late, size 1         b-c-|
 * ```
 *
 * **Backpressure:** reads as far as the fastest subscriber has requested, with no read-ahead, but takes the events of a
 * live source as they come. A slow one holds up nobody and misses nothing; it fails once 1,000,000 evicted items wait
 * for it.
 *
 * @example
 * ```ts
 * import { defer, just, pipe, shareReplay } from 'rxflume';
 *
 * let loads = 0;
 * const config = pipe(defer(() => just(`load ${++loads}`)), shareReplay({ size: 1 }));
 * config.subscribe(console.log); // load 1
 * config.subscribe(console.log); // load 1
 * ```
 */
export function shareReplay<T>(options?: AgelessReplayOptions): MappingOperator<T>;
export function shareReplay<T>(options: ReplayOptions | undefined): FilteringOperator<T>;
export function shareReplay<T>(options?: ReplayOptions): Untyped<T, T> {
  const makeMulticaster = replaying('shareReplay', options);
  return (source) => {
    const connectable = new ConnectableFlowable('shareReplay', source, makeMulticaster);
    return counted('shareReplay', connectable, { keep: () => connectable.hasCompleted });
  };
}
