import { expectTypeOf } from 'expect-type';
import { compose, filter, map, pipe, range, splitLines } from '../../index.js';
import { toAsyncIterable, toReadableStream, toTransformStream, toWritableStream } from '../../index.js';

const numbers = range(0, 3);
const stream = pipe(numbers, toReadableStream({ highWaterMark: 4 }));

expectTypeOf(stream).toEqualTypeOf<ReadableStream<number>>();
expectTypeOf(pipe(numbers, toAsyncIterable())).toEqualTypeOf<AsyncIterable<number>>();
expectTypeOf(pipe(numbers, toWritableStream(new WritableStream<number>()))).toEqualTypeOf<Promise<void>>();
// @ts-expect-error The stream takes strings.
void pipe(numbers, toWritableStream(new WritableStream<string>()));

const fixed = toTransformStream(map((x: number) => x.toFixed()));
const composed = toTransformStream(
  compose(
    filter((x: number) => x > 0),
    map((x) => [x]),
  ),
);
expectTypeOf(fixed).toExtend<TransformStream<number, string>>();
expectTypeOf(stream.pipeThrough(fixed)).toEqualTypeOf<ReadableStream<string>>();
expectTypeOf(stream.pipeThrough(composed)).toEqualTypeOf<ReadableStream<number[]>>();
expectTypeOf(new Blob([]).stream().pipeThrough(toTransformStream(splitLines()))).toEqualTypeOf<
  ReadableStream<string>
>();
// @ts-expect-error Numbers are not text.
stream.pipeThrough(toTransformStream(splitLines()));
