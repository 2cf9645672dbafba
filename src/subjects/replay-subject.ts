import { overflowOption, type OverflowOptions } from '../drains/overflow.js';
import { EMPTY } from '../protocol/sentinels.js';
import { replayOption, type ReplayOptions } from './replay-buffer.js';
import { ReplayMulticaster } from './replay-multicaster.js';
import { Subject } from './subject.js';

/** The options of a {@link ReplaySubject}. */
export interface ReplaySubjectOptions<T> extends ReplayOptions, OverflowOptions<T> {}

/**
 * A subject that gives each new subscriber its past items, within `size` and `maxAge`, and then the live ones. It
 * replays after the end too, with the terminal signal last.
 *
 * ```text
 * pushed          -a-b-c------d-|
 * late, size 2           (bc)-d-|
 * ```
 *
 * **Backpressure:** asks its sources for everything. Each subscriber reads at its own pace and holds up nobody. Items
 * that are evicted before it has requested them wait for it under the overflow options.
 *
 * @example
 * ```ts
 * import { range, ReplaySubject } from 'rxflume';
 *
 * const recent = new ReplaySubject<number>({ size: 2 });
 * range(1, 5).subscribe(recent);
 * recent.subscribe(console.log);
 * // 4
 * // 5
 * ```
 */
export class ReplaySubject<T> extends Subject<T> {
  /** @internal */
  declare readonly data: ReplayMulticaster<T>;

  constructor(options?: ReplaySubjectOptions<T>) {
    const name = 'ReplaySubject';
    super(new ReplayMulticaster(name, replayOption<T>(name, options)(), 'everything', overflowOption(name, options)));
  }

  /** The newest item that it holds, or `undefined`. */
  get value(): T | undefined {
    const latest = this.data.latest;
    return latest === EMPTY ? undefined : latest;
  }

  /** It holds an item. */
  get hasValue(): boolean {
    return this.data.latest !== EMPTY;
  }
}
