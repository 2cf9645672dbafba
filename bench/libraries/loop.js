// The same jobs with no library: the floor.
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import * as w from '../workload.js';

function filterMapReduce(items, test, mapper, fold) {
  let sum = 0;
  for (let i = 0; i < items.length; i++) if (test(items[i])) sum = fold(sum, mapper(items[i]));
  return sum;
}

function nested(outer, inner, mapper) {
  let sum = 0;
  for (let x = 0; x < outer; x++) for (let i = 0; i < inner; i++) sum += mapper(x + i);
  return sum;
}

function score(word) {
  let blanks = 0;
  for (const entry of word.reduce(w.tally, new Map())) blanks += w.blanksFor(entry);
  if (!w.playable(blanks)) return 0;
  const points = word.map(w.pointsOf);
  return points.reduce(w.add, 0) + points.slice(0, 3).reduce(w.larger, 0);
}

const same = (x) => x;

export const jobs = {
  'filter-map-reduce': () => filterMapReduce(w.integers(), w.even, w.addOne, w.add),
  'six stages'() {
    const items = w.integers();
    let [running, sum] = [0, 0];
    for (let i = 10; i < items.length; i++) {
      const x = w.triple(items[i]);
      if (w.even(x)) sum += running = w.checksum(running, w.addOne(x));
    }
    return sum;
  },
  scan() {
    const items = w.integers();
    let [running, sum] = [0, 0];
    for (let i = 0; i < items.length; i++) sum += running = w.checksum(running, items[i]);
    return sum;
  },
  'flatMap to ranges': () => nested(1000, 1000, same),
  'flatMap to just': () => nested(w.MILLION, 1, same),
  records: () => filterMapReduce(w.orders(), w.isPaid, w.toInvoice, w.addInvoice),
  strings: () => filterMapReduce(w.names(), w.isUser, w.toAddress, w.addLength),
  ...w.splits('concatMap', (outer, inner) => nested(outer, inner, w.addOne)),
  distinct() {
    const seen = new Set();
    return filterMapReduce(w.integers(), (x) => !seen.has(w.bucket(x)) && seen.add(w.bucket(x)), same, w.add);
  },
  'tiny pipelines'() {
    let sum = 0;
    for (let i = 0; i < w.SOME; i++) for (let x = i; x < i + 4; x++) if (w.even(x)) sum += w.addOne(x);
    return sum;
  },
  scrabble: () => w.words().reduce((sum, word) => sum + score(word), 0),

  async 'async generator'() {
    let sum = 0;
    for await (const x of w.countUp(w.SOME)) if (w.even(x)) sum += w.addOne(x);
    return sum;
  },
  async 'for await'() {
    let sum = 0;
    for await (const x of w.countUp(w.SOME)) sum += w.addOne(x);
    return sum;
  },
  async 'file lines'() {
    let sum = 0;
    const lines = createInterface({ input: createReadStream(w.logFile()), crlfDelay: Infinity });
    for await (const line of lines) if (w.isWarning(line)) sum += line.length;
    return sum;
  },
};
