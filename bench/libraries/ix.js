import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import * as A from 'ix/asynciterable';
import * as a from 'ix/asynciterable/operators';
import { from, of, range, reduce, toArray, zip } from 'ix/iterable';
import * as I from 'ix/iterable/operators';
import * as w from '../workload.js';

const { filter, flatMap, map, scan, skip, take } = I;
const total = (source, callback = w.add) => reduce(source, { callback, seed: 0 });
const promised = (source, callback = w.add) => A.reduce(source, { callback, seed: 0 });
const checksums = () => scan({ callback: w.checksum, seed: 0 });

const score = (word) => {
  const counts = reduce(word, { callback: w.tally, seed: new Map() });
  if (!w.playable(total(from(counts).pipe(map(w.blanksFor))))) return 0;
  return total(from(word).pipe(map(w.pointsOf))) + total(from(word).pipe(take(3), map(w.pointsOf)), w.larger);
};

export const jobs = {
  'filter-map-reduce': () => total(from(w.integers()).pipe(filter(w.even), map(w.addOne))),
  'six stages': () =>
    total(
      from(w.integers()).pipe(skip(10), map(w.triple), filter(w.even), map(w.addOne), checksums(), take(w.MILLION)),
    ),
  scan: () => total(from(w.integers()).pipe(checksums())),
  'flatMap to ranges': () => total(range(0, 1000).pipe(flatMap((x) => range(x, 1000)))),
  'flatMap to just': () => total(range(0, w.MILLION).pipe(flatMap((x) => of(x)))),
  records: () => total(from(w.orders()).pipe(filter(w.isPaid), map(w.toInvoice)), w.addInvoice),
  strings: () => total(from(w.names()).pipe(filter(w.isUser), map(w.toAddress)), w.addLength),
  ...w.splits('concatMap', (outer, inner) =>
    total(range(0, outer).pipe(flatMap((x) => range(x, inner).pipe(map(w.addOne))))),
  ),
  zip: () => w.sumOf(w.ZIPS, () => total(zip(range(0, w.ZIPPED), range(1, w.ZIPPED)), (sum, [x, y]) => sum + x + y)),
  groupBy: () =>
    total(
      from(w.integers()).pipe(
        I.groupBy(w.lastDigits),
        map((group) => total(group)),
      ),
    ),
  bufferCount: () => total(from(w.integers()).pipe(I.buffer(100)), w.addLength),
  'tiny pipelines'() {
    let sum = 0;
    for (let i = 0; i < w.SOME; i++) sum += total(range(i, 4).pipe(filter(w.even), map(w.addOne)));
    return sum;
  },
  scrabble: () => total(from(w.words()).pipe(map(score))),

  'async generator': () => promised(A.from(w.countUp(w.SOME)).pipe(a.filter(w.even), a.map(w.addOne))),
  mapAsync: () => promised(A.range(0, w.SOME).pipe(a.flatMap(async (x) => [await w.lookUp(x)], 16))),
  'promises in concatMap': () => promised(A.range(0, w.SOME).pipe(a.map(w.lookUp))),
  async 'for await'() {
    let sum = 0;
    for await (const x of A.range(0, w.SOME).pipe(a.map(w.addOne))) sum += x;
    return sum;
  },
  'file lines'() {
    const lines = createInterface({ input: createReadStream(w.logFile()), crlfDelay: Infinity });
    return promised(A.from(lines).pipe(a.filter(w.isWarning)), w.addLength);
  },
};

export const vocabulary = {
  sources: [
    (items) => from(items),
    (items) => range(0, items.length),
    (items) => of(...items),
    (x) => from(new Set(x)),
  ],
  apply: (source, stages) => source.pipe(...stages),
  stages: {
    ...{ map, filter, take, skip, flatMap },
    scan: (callback) => scan({ callback, seed: 0 }),
    tap: I.tap,
    takeWhile: I.takeWhile,
    changes: I.distinctUntilChanged,
    concatMap: flatMap,
  },
  ends: [total, toArray, (source, f) => source.forEach((x) => f(0, x))],
};
