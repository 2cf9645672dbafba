import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import * as w from '../workload.js';

const upTo = (count) => Readable.from(w.integers().slice(0, count));

export const jobs = {
  'filter-map-reduce': () => Readable.from(w.integers()).filter(w.even).map(w.addOne).reduce(w.add, 0),
  records: () => Readable.from(w.orders()).filter(w.isPaid).map(w.toInvoice).reduce(w.addInvoice, 0),
  strings: () => Readable.from(w.names()).filter(w.isUser).map(w.toAddress).reduce(w.addLength, 0),

  'async generator': () => Readable.from(w.countUp(w.SOME)).filter(w.even).map(w.addOne).reduce(w.add, 0),
  mapAsync: () => upTo(w.SOME).map(w.lookUp, { concurrency: 16 }).reduce(w.add, 0),
  'promises in concatMap': () => upTo(w.SOME).map(w.lookUp).reduce(w.add, 0),
  async 'for await'() {
    let sum = 0;
    for await (const x of upTo(w.SOME).map(w.addOne)) sum += x;
    return sum;
  },
  'file lines': () =>
    Readable.from(createInterface({ input: createReadStream(w.logFile()), crlfDelay: Infinity }))
      .filter(w.isWarning)
      .reduce(w.addLength, 0),
};

export const vocabulary = {
  sources: [(items) => Readable.from(items), (items) => Readable.from(items.values())],
  apply: (source, stages) => stages.reduce((stream, stage) => stage(stream), source),
  stages: {
    map: (f) => (stream) => stream.map(f),
    filter: (test) => (stream) => stream.filter(test),
    take: (count) => (stream) => stream.take(count),
    skip: (count) => (stream) => stream.drop(count),
    concatMap: (f) => (stream) => stream.flatMap(f),
  },
  ends: [(stream, f) => stream.reduce(f, 0), (stream) => stream.toArray()],
};
