import M from '@most/core';
import S from '@most/scheduler';
import * as w from '../workload.js';

const { chain, filter, map, scan, skip, take } = M;
const scheduler = S.newDefaultScheduler();
const apply = (source, stages) => stages.reduce((stream, stage) => stage(stream), source);

// most has no sources for collections and no reduce; these are made with newStream and tap, as its docs direct.
const source = (emit, data) => M.newStream((sink, s) => S.asap(M.propagateTask(emit, data, sink), s));
const from = (items) => source(emitArray, items);
const range = (start, count) => source(emitRange, { start, end: start + count });

function emitArray(time, items, sink) {
  for (let i = 0; i < items.length; i++) sink.event(time, items[i]);
  sink.end(time);
}

function emitRange(time, { start, end }, sink) {
  for (let i = start; i < end; i++) sink.event(time, i);
  sink.end(time);
}

function total(stream, fold = w.add) {
  const result = { value: 0 };
  const folding = M.tap((x) => (result.value = fold(result.value, x)), stream);
  return M.runEffects(folding, scheduler).then(() => result.value);
}

const flattening = (name, flatten) =>
  w.splits(name, (outer, inner) => total(flatten((x) => map(w.addOne, range(x, inner)), range(0, outer))));

export const jobs = {
  'filter-map-reduce': () => total(map(w.addOne, filter(w.even, from(w.integers())))),
  'six stages': () =>
    total(
      apply(from(w.integers()), [
        skip(10),
        map(w.triple),
        filter(w.even),
        map(w.addOne),
        scan(w.checksum, 0),
        take(w.MILLION),
      ]),
    ),
  scan: () => total(scan(w.checksum, 0, from(w.integers()))),
  'flatMap to ranges': () => total(chain((x) => range(x, 1000), range(0, 1000))),
  records: () => total(map(w.toInvoice, filter(w.isPaid, from(w.orders()))), w.addInvoice),
  strings: () => total(map(w.toAddress, filter(w.isUser, from(w.names()))), w.addLength),
  ...flattening('flatMap', chain),
  ...flattening('concatMap', M.concatMap),
  merge: () => total(M.mergeArray(Array.from({ length: 10 }, (_, i) => range(i, w.SOME)))),
  async zip() {
    let sum = 0;
    for (let i = 0; i < w.ZIPS; i++) sum += await total(M.zip(w.add, range(0, w.ZIPPED), range(1, w.ZIPPED)));
    return sum;
  },
  combineLatest: () => total(M.combineArray((a, b, c) => a + b + c, [M.now(1), M.now(2), range(0, w.MILLION)])),
  async 'tiny pipelines'() {
    let sum = 0;
    for (let i = 0; i < w.SOME; i++) sum += await total(map(w.addOne, filter(w.even, range(i, 4))));
    return sum;
  },
};

// With a million inner streams waiting at once, most does not finish within a cell's time. That goes for
// 'flatMap to just' too.
for (const name of ['flatMap 1Mx1', 'concatMap 1Mx1']) delete jobs[name];

export const vocabulary = {
  sources: [from, (items) => range(0, items.length), (items) => from([...items]), (items) => from(items.slice())],
  apply,
  stages: {
    ...{ map, filter, take, skip },
    scan: (fold) => scan(fold, 0),
    tap: M.tap,
    takeWhile: M.takeWhile,
    changes: () => M.skipRepeats,
    flatMap: chain,
    concatMap: M.concatMap,
    switchMap: (f) => (stream) => M.switchLatest(map(f, stream)),
    merge: (other) => (stream) => M.merge(stream, other()),
    zip: (other, fold) => (stream) => M.zip(fold, stream, other()),
  },
  ends: [total, (stream) => M.runEffects(stream, scheduler), (stream, f) => total(stream, (_, x) => f(0, x))],
};
