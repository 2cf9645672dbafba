import type { Cardinality } from '../../src/flowable/cardinality.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { replayOption, type ReplayOptions } from '../../src/subjects/replay-buffer.js';
import { ReplayMulticaster } from '../../src/subjects/replay-multicaster.js';
import { ConnectableFlowable } from './connectable.js';

/** Replay options under which the last item never expires, so that a Single stays a Single. */
export type AgelessReplayOptions = ReplayOptions & { maxAge?: undefined };

/**
 * Makes a connectable that gives each subscriber the items so far, within `size` and `maxAge`, and then the live ones.
 * It replays after the end too, until `reset()` or the next `connect()`.
 *
 * ```text
 * source, from connect()   -a-b-c------d-|
 * late, size 2                    (bc)-d-|
 * ```
 *
 * **Backpressure:** reads as far as the fastest subscriber has requested, with no read-ahead, but takes the events of a
 * live source as they come. A slow one holds up nobody and misses nothing; it fails once 1,000,000 evicted items wait
 * for it. With `size` or `maxAge`, a run that is connected before its first subscriber reads freely until then, so that
 * it holds the newest items. After that, it reads only for subscribers, so keep one that requests everything if the
 * items must stay current.
 *
 * @example
 * ```ts
 * import { pipe, range, replay } from 'rxflume';
 *
 * const recent = pipe(range(1, 5), replay({ size: 2 }));
 * recent.connect();
 * recent.subscribe(console.log);
 * // 4
 * // 5
 * ```
 */
export function replay<T>(
  options?: AgelessReplayOptions,
): <C extends Cardinality>(source: Flowable<T, C>) => ConnectableFlowable<T, C>;
export function replay<T>(
  options: ReplayOptions | undefined,
): <C extends Cardinality>(source: Flowable<T, C>) => ConnectableFlowable<T, C | 'none'>;
export function replay<T>(options?: ReplayOptions): (source: Flowable<T>) => ConnectableFlowable<T, never> {
  const makeMulticaster = replaying('replay', options);
  return (source) => new ConnectableFlowable('replay', source, makeMulticaster);
}

/** Checks the options, and returns what makes the multicaster of each run. */
export function replaying(name: string, options: ReplayOptions | undefined): () => ReplayMulticaster<unknown> {
  const makeBuffer = replayOption(name, options);
  return () => new ReplayMulticaster(name, makeBuffer(), 'on demand');
}
