import { defer, from, map, pipe, toAsyncIterable, toReadableStream, toTransformStream } from '../../../index.js';
import { wrong, type Row } from '../../support/scenario-row.js';

// Each leaves the stream, and `from` comes back.
export const rows: Row[] = [
  ...[0, 4].map((prefetch): Row => ({
    name: `toAsyncIterable with prefetch ${prefetch}`,
    build: (s) => from(pipe(s, toAsyncIterable({ prefetch }))),
    model: (xs) => xs,
    bad: [() => toAsyncIterable({ prefetch: -1 }), () => toAsyncIterable()(wrong([]))],
    async: true,
  })),
  {
    name: 'toReadableStream',
    build: (s) => defer(() => pipe(s, toReadableStream({ highWaterMark: 2 }))),
    model: (xs) => xs,
    bad: [() => toReadableStream({ highWaterMark: 0.5 })],
    async: true,
  },
  {
    name: 'toTransformStream',
    build: (s, { fn }) => defer(() => pipe(s, toReadableStream()).pipeThrough(toTransformStream(map(fn((x) => [x]))))),
    model: (xs) => xs.map((x) => [x]),
    bad: [() => toTransformStream(wrong(1)), () => toTransformStream(wrong(() => 1))],
    async: true,
  },
];
