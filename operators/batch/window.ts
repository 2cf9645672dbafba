import type { Untyped } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import type { InnerInput, Input } from '../sources/input.js';
import { batching, type Output, type Rule } from './batcher.js';
import { byBoundary, byClosing, byCount, byTime, byToggle, type WindowTimeOptions } from './rules.js';
import { Branch, Splitter } from './splitter.js';

/**
 * Emits windows of `size` items. A window opens at every `skip`th item: a smaller `skip` makes them overlap, and a
 * larger one leaves items out.
 *
 * A window of any kind is a stream for one subscriber, and keeps its items until that one comes. The source's error
 * goes to the open windows too. After a cancel, the source runs on until no open window has a subscriber; a window that
 * is cut short by this fails with the code `ERR_ABANDONED` if it is subscribed later.
 *
 * ```text
 * source           -a--b--c-|
 * windowCount(2)   -A-----B-|
 * A                 a--(b|)
 * B                       c-|
 * ```
 *
 * **Backpressure:** reads 128 items at a time while an open window has unmet demand, or while a new window is requested
 * and no subscribed one is 128 items behind. A window without a subscriber does not hold the source back. One that must
 * buffer holds up to 1,000,000 items, and then fails with a `MissingBackpressureError`.
 *
 * @example
 * ```ts
 * import { concatMap, count, pipe, range, windowCount } from 'rxflume';
 *
 * pipe(range(1, 5), windowCount(3), concatMap((window) => pipe(window, count()))).subscribe(console.log);
 * // 3
 * // 2
 * ```
 */
export function windowCount<T>(size: number, skip: number = size): Operator<T, Flowable<T>> {
  return windowing('windowCount', byCount('windowCount', size, skip));
}

/**
 * Emits a window for each `span` milliseconds, the first on subscription. Windows may be empty.
 *
 * ```text
 * source          -a-b---c-|
 * windowTime(5)   A----B---|
 * A               -a-b-|
 * B                    --c-|
 * ```
 *
 * **Backpressure:** as {@link windowCount}, with a read-ahead of 128. An item that the source had to hold back falls in
 * the window that is open when it is read. Up to 1,000,000 windows wait for demand.
 *
 * @example
 * ```ts
 * import { concatMap, count, pipe, range, windowTime } from 'rxflume';
 *
 * pipe(range(1, 5), windowTime(1000, { maxSize: 3 }), concatMap((window) => pipe(window, count()))).subscribe(console.log);
 * // 3
 * // 2
 * ```
 */
export function windowTime<T>(span: number, options?: WindowTimeOptions): Operator<T, Flowable<T>> {
  return windowing('windowTime', byTime('windowTime', span, options));
}

/**
 * Emits a window on subscription, and a new one in its place each time `boundary` emits. It completes when the source
 * or `boundary` does.
 *
 * ```text
 * source      -a-b---c-|
 * b           -----x----
 * window(b)   A----B---|
 * A           -a-b-|
 * B                --c-|
 * ```
 *
 * **Backpressure:** as {@link windowTime}, with a read-ahead of 128. It asks `boundary` for everything.
 *
 * @example
 * ```ts
 * import { concat, concatMap, count, never, pipe, timer, window } from 'rxflume';
 *
 * pipe(concat([1, 2], never()), window(timer(10)), concatMap((items) => pipe(items, count()))).subscribe(console.log);
 * // 2
 * // 0
 * ```
 */
export function window<T>(boundary: Input): Operator<T, Flowable<T>> {
  return windowing('window', byBoundary('window', boundary));
}

/**
 * Emits a window that lasts until the stream from `closing` emits or completes, and then starts again. After a stream
 * that signals as it is subscribed, the next window opens at the next item.
 *
 * ```text
 * source                     -a-b---c-|
 * windowWhen(() => -----x)   A----B---|
 * A                          -a-b-|
 * B                               --c-|
 * ```
 *
 * **Backpressure:** as {@link windowTime}, with a read-ahead of 128.
 *
 * @example
 * ```ts
 * import { concat, concatMap, count, never, pipe, take, timer, windowWhen } from 'rxflume';
 *
 * const windows = pipe(concat([1, 2], never()), windowWhen(() => timer(10)));
 * pipe(windows, concatMap((window) => pipe(window, count())), take(2)).subscribe(console.log);
 * // 2
 * // 0
 * ```
 */
export function windowWhen<T>(closing: () => InnerInput): Operator<T, Flowable<T>> {
  return windowing('windowWhen', byClosing('windowWhen', closing));
}

/**
 * Emits a window for each item of `openings`, which lasts until the stream from `closing` emits or completes. Windows
 * may overlap. It completes with the source, or when `openings` has completed and no window is open.
 *
 * ```text
 * source                         -a--b-c--d-|
 * o                              --x---------
 * windowToggle(o, () => -----x)  --A--------|
 * A                                --b-c|
 * ```
 *
 * **Backpressure:** as {@link windowTime}, with a read-ahead of 128. It asks `openings` for everything.
 *
 * @example
 * ```ts
 * import { concat, concatMap, count, just, never, pipe, timer, windowToggle } from 'rxflume';
 *
 * const windows = pipe(concat([1, 2], never()), windowToggle(just(10), (ms) => timer(ms)));
 * pipe(windows, concatMap((window) => pipe(window, count()))).subscribe(console.log); // 2
 * ```
 */
export function windowToggle<T, O>(openings: Input<O>, closing: (opening: O) => InnerInput): Operator<T, Flowable<T>> {
  return windowing('windowToggle', byToggle('windowToggle', openings, closing));
}

function windowing(name: string, rule: Rule): Untyped {
  return batching(name, rule, (downstream) => new Windows(downstream, name));
}

class Windows extends Splitter implements Output<Branch> {
  open(): Branch | undefined {
    if (!this.accepting) return;
    const branch = new Branch(this);
    this.emit(branch);
    this.prime(branch);
    return this.accepting || branch.out ? branch : undefined;
  }

  add(branch: Branch, value: unknown): void {
    branch.push(value);
  }

  close(branch: Branch): void {
    branch.complete();
  }

  whenUnread(branch: Branch, task: () => void): void {
    branch.whenDetached(task);
  }
}
