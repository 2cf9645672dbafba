import { createReadStream } from 'node:fs';
import * as Effect from 'effect/Effect';
import * as Stream from 'effect/Stream';
import * as w from '../workload.js';

const { drop, filter, flatMap, fromArray, map, scan, take } = Stream;
const range = (start, count) => Stream.range(start, start + count - 1);
const fold = (stream, f) => Stream.runFold(stream, () => 0, f);
const total = (stream, f = w.add) => Effect.runSync(fold(stream, f));
const promised = (stream, f = w.add) => Effect.runPromise(fold(stream, f));
const checksums = () => scan(() => 0, w.checksum);
const fromAsync = (iterable) => Stream.fromAsyncIterable(iterable, (error) => error);

export const jobs = {
  'filter-map-reduce': () => total(fromArray(w.integers()).pipe(filter(w.even), map(w.addOne))),
  'six stages': () =>
    total(
      fromArray(w.integers()).pipe(
        ...[drop(10), map(w.triple), filter(w.even), map(w.addOne), checksums(), take(w.MILLION)],
      ),
    ),
  scan: () => total(fromArray(w.integers()).pipe(checksums())),
  'flatMap to ranges': () => total(range(0, 1000).pipe(flatMap((x) => range(x, 1000)))),
  'flatMap to just': () => total(range(0, w.MILLION).pipe(flatMap((x) => Stream.succeed(x)))),
  records: () => total(fromArray(w.orders()).pipe(filter(w.isPaid), map(w.toInvoice)), w.addInvoice),
  strings: () => total(fromArray(w.names()).pipe(filter(w.isUser), map(w.toAddress)), w.addLength),
  ...w.splits('concatMap', (outer, inner) =>
    total(range(0, outer).pipe(flatMap((x) => range(x, inner).pipe(map(w.addOne))))),
  ),
  merge: () =>
    promised(
      Stream.mergeAll(
        Array.from({ length: 10 }, (_, i) => range(i, w.SOME)),
        { concurrency: 'unbounded' },
      ),
    ),
  zip: () => w.sumOf(w.ZIPS, () => total(Stream.zipWith(range(0, w.ZIPPED), range(1, w.ZIPPED), w.add))),
  bufferCount: () => total(fromArray(w.integers()).pipe(Stream.grouped(100)), w.addLength),
  'tiny pipelines'() {
    let sum = 0;
    for (let i = 0; i < w.SOME; i++) sum += total(range(i, 4).pipe(filter(w.even), map(w.addOne)));
    return sum;
  },

  'async generator': () => promised(fromAsync(w.countUp(w.SOME)).pipe(filter(w.even), map(w.addOne))),
  mapAsync: () =>
    promised(range(0, w.SOME).pipe(Stream.mapEffect((x) => Effect.promise(() => w.lookUp(x)), { concurrency: 16 }))),
  'promises in concatMap': () =>
    promised(range(0, w.SOME).pipe(Stream.mapEffect((x) => Effect.promise(() => w.lookUp(x))))),
  'promises in flatMap': () =>
    promised(
      range(0, w.SOME).pipe(
        Stream.mapEffect((x) => Effect.promise(() => w.lookUp(x)), { concurrency: 16, unordered: true }),
      ),
    ),
  async 'for await'() {
    let sum = 0;
    for await (const x of Stream.toAsyncIterable(range(0, w.SOME).pipe(map(w.addOne)))) sum += x;
    return sum;
  },
  'file lines': () =>
    promised(
      fromAsync(createReadStream(w.logFile())).pipe(Stream.decodeText(), Stream.splitLines, filter(w.isWarning)),
      w.addLength,
    ),
};

export const vocabulary = {
  sources: [fromArray, (items) => range(0, items.length), (items) => Stream.make(...items), Stream.fromIterable],
  apply: (source, stages) => source.pipe(...stages),
  stages: {
    ...{ map, filter, take, flatMap },
    skip: drop,
    scan: (f) => scan(() => 0, f),
    takeWhile: Stream.takeWhile,
    changes: () => Stream.changes,
    concatMap: flatMap,
    zip: (other, f) => Stream.zipWith(other(), f),
  },
  ends: [total, (stream) => Effect.runSync(Stream.runCollect(stream)), (stream) => promised(stream)],
};
