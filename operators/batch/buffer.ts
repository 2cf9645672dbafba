import { checkBoolean, checkOptions } from '../../src/errors/arguments.js';
import type { Untyped } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import type { InnerInput, Input } from '../sources/input.js';
import { batching, type Rule } from './batcher.js';
import { Buffers, flushOnErrorOption, type FlushOnErrorOptions } from './buffers.js';
import { byBoundary, byClosing, byTime, byToggle, type WindowTimeOptions } from './rules.js';

/** The options of {@link bufferTime}. */
export interface BufferTimeOptions extends WindowTimeOptions, FlushOnErrorOptions {
  /** Emits an empty array for a span without items. */
  emitEmpty?: boolean | undefined;
}

/**
 * Emits the items of each `span` milliseconds as an array, and the rest when the source completes. An error discards
 * the items of the open arrays, unless `flushOnError` is set.
 *
 * ```text
 * source          -a-b-------c-|
 * bufferTime(5)   -----[a,b]---([c]|)
 * ```
 *
 * **Backpressure:** with `maxSize`, it asks for that many items at a time, holds a due array until it is requested, and
 * meanwhile asks for no more, so it reads less than twice `maxSize` ahead of a source that can wait. Without `maxSize`
 * it asks for everything, and up to 1,000,000 arrays wait for demand.
 *
 * @example
 * ```ts
 * import { bufferTime, pipe, range } from 'rxflume';
 *
 * pipe(range(1, 3), bufferTime(1000, { maxSize: 2 })).subscribe(console.log);
 * // [ 1, 2 ]
 * // [ 3 ]
 * ```
 */
export function bufferTime<T>(span: number, options?: BufferTimeOptions): Operator<T, T[]> {
  const rule = byTime('bufferTime', span, options);
  const { emitEmpty = false } = checkOptions('bufferTime', options);
  return buffering(
    'bufferTime',
    rule,
    checkBoolean('bufferTime', 'emitEmpty', emitEmpty),
    flushOnErrorOption('bufferTime', options),
  );
}

/**
 * Emits the items so far as an array, which may be empty, each time `boundary` emits. When the source or `boundary`
 * completes, it emits the last array and completes.
 *
 * ```text
 * source      -a-b-------c-|
 * b           -----x--------
 * buffer(b)   -----[a,b]---([c]|)
 * ```
 *
 * **Backpressure:** asks both streams for everything. Up to 1,000,000 arrays wait for demand.
 *
 * @example
 * ```ts
 * import { buffer, concat, never, pipe, take, timer } from 'rxflume';
 *
 * pipe(concat([1, 2], never()), buffer(timer(10)), take(1)).subscribe(console.log); // [ 1, 2 ]
 * ```
 */
export function buffer<T>(boundary: Input): Operator<T, T[]> {
  return buffering('buffer', byBoundary('buffer', boundary));
}

/**
 * Collects items until the stream from `closing` emits or completes, emits the array, which may be empty, and starts
 * again. After a stream that signals as it is subscribed, the next array starts at the next item.
 *
 * ```text
 * source                     -a-b-------c-|
 * bufferWhen(() => -----x)   -----[a,b][]-([c]|)
 * ```
 *
 * **Backpressure:** asks the source for everything. Up to 1,000,000 arrays wait for demand.
 *
 * @example
 * ```ts
 * import { bufferWhen, concat, never, pipe, take, timer } from 'rxflume';
 *
 * pipe(concat([1, 2], never()), bufferWhen(() => timer(10)), take(2)).subscribe(console.log);
 * // [ 1, 2 ]
 * // []
 * ```
 */
export function bufferWhen<T>(closing: () => InnerInput): Operator<T, T[]> {
  return buffering('bufferWhen', byClosing('bufferWhen', closing));
}

/**
 * Starts an array for each item of `openings`, and emits it when the stream from `closing` emits or completes. Arrays
 * may overlap. It completes with the source, or when `openings` has completed and no array is open.
 *
 * ```text
 * source                         -a--b-c----d-|
 * o                              --x-----------
 * bufferToggle(o, () => -----x)  -------[b,c]-|
 * ```
 *
 * **Backpressure:** asks the source and `openings` for everything. Up to 1,000,000 arrays wait for demand.
 *
 * @example
 * ```ts
 * import { bufferToggle, concat, just, never, pipe, timer } from 'rxflume';
 *
 * pipe(concat([1, 2], never()), bufferToggle(just(10), (ms) => timer(ms))).subscribe(console.log); // [ 1, 2 ]
 * ```
 */
export function bufferToggle<T, O>(openings: Input<O>, closing: (opening: O) => InnerInput): Operator<T, T[]> {
  return buffering('bufferToggle', byToggle('bufferToggle', openings, closing));
}

function buffering(name: string, rule: Rule, emitEmpty = true, flushOnError = false): Untyped {
  return batching(name, rule, (downstream) => new Buffers(downstream, name, emitEmpty, rule.maxSize, flushOnError));
}
