import { invalidArgument } from '../../src/errors/arguments.js';
import { checkSource } from '../../src/flowable/assembly.js';
import type { Cardinality } from '../../src/flowable/cardinality.js';
import { Flowable, isFlowable } from '../../src/flowable/flowable.js';
import { attachSlice } from '../../src/stages/slice.js';
import { attachAsyncIterator } from './async-iterator.js';
import { attachInterop, interopOf, type InteropObservable, type Subscribable } from './interop.js';
import { attachIterable } from './iterable.js';
import { promiseInput } from './promise.js';
import type { NodeReadable, ReadableStreamLike } from './streams.js';

/** Anything that {@link from} accepts. */
export type Input<T = unknown> =
  | Flowable<T>
  | Iterable<T>
  | PromiseLike<T>
  | AsyncIterable<T>
  | ReadableStreamLike<T>
  | InteropObservable<T>
  | Subscribable<T>;

// The compiler prints an alias with its arguments, so `_Hint` shows in its messages. It would print `InnerInput` in
// place of this one, were that not a conditional type.
type Streamed<T, _Hint> = Input<T> & object;

/** What a callback may return as a stream: any input but a bare string. Leave `Always` out. */
export type InnerInput<T = unknown, Always = true> = Always extends true
  ? Streamed<T, 'return a stream, a promise or an array; for a plain value, use map'>
  : never;

/** The item type of an input. */
export type ValueOf<I> =
  I extends Flowable<infer T>
    ? T
    : I extends PromiseLike<infer T>
      ? T
      : I extends ReadableStream<infer T> & { getReader: unknown }
        ? T
        : I extends AsyncIterable<infer T> | Iterable<infer T>
          ? T
          : I extends ReadableStreamLike<infer T>
            ? T
            : I extends InteropObservable<infer T>
              ? T
              : I extends { subscribe(next: (value: infer T) => void): unknown }
                ? T
                : unknown;

/** The cardinality of an input. */
export type CardinalityOf<I> =
  I extends Flowable<unknown, infer C> ? C : I extends PromiseLike<unknown> ? 'one' : Cardinality;

/** The stream that an input stands for. */
export type FlowableOf<I> = Flowable<ValueOf<I>, CardinalityOf<I>>;

/** Converts an operator's argument to a Flowable, or throws an error that names both. */
export function inputOf<T>(operator: string, input: Input<T>, name = 'input'): Flowable<T> {
  if (input instanceof Flowable) return input as Flowable<T>;
  if (Array.isArray(input) || (ArrayBuffer.isView(input) && Symbol.iterator in input)) {
    return new Flowable(attachSlice, { items: input, start: 0, end: 0 });
  }
  if (isFlowable(input)) return checkSource(operator, input as Flowable<T>);
  const any = Object(input) as Partial<PromiseLike<T> & ReadableStreamLike<T> & NodeReadable<T> & Iterable<T>>;
  if (typeof any.then === 'function') return promiseInput(input as PromiseLike<T>);
  if (interopOf(any)) return new Flowable(attachInterop, input, 'from', undefined, true);
  if (any.getReader || any[Symbol.asyncIterator]) {
    // Until the first read, nothing listens for a Node stream's error, which would end the process.
    if (any.unpipe) any.on!('error', Object);
    return new Flowable(attachAsyncIterator, input);
  }
  if (any[Symbol.iterator]) return new Flowable(attachIterable, input);
  throw invalidArgument(operator, name, 'a stream, an iterable or a promise', input);
}

/** Converts what a callback returned. A bare string is refused: it would be split into characters. */
export function innerOf<T>(operator: string, result: Input<T>): Flowable<T> {
  if (result instanceof Flowable) return result as Flowable<T>;
  const name = "the callback's result";
  if (typeof result === 'string') throw invalidArgument(operator, name, 'a stream, not a string', result);
  return inputOf(operator, result, name);
}
