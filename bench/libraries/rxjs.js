import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import * as Rx from 'rxjs';
import { eventJobs } from '../events.js';
import * as w from '../workload.js';

const { filter, from, map, mergeMap, of, range, reduce, scan, skip, take } = Rx;

function total(source, fold = w.add) {
  let result;
  source.pipe(reduce(fold, 0)).subscribe((value) => (result = value));
  return result;
}

const promised = (source, fold = w.add) => Rx.lastValueFrom(source.pipe(reduce(fold, 0)));

const flattening = (name, flatten) =>
  w.splits(name, (outer, inner) => total(range(0, outer).pipe(flatten((x) => range(x, inner).pipe(map(w.addOne))))));

const score = (word) =>
  from(word).pipe(
    reduce(w.tally, new Map()),
    mergeMap((counts) => counts),
    map(w.blanksFor),
    reduce(w.add, 0),
    filter(w.playable),
    mergeMap(() =>
      Rx.concat(from(word).pipe(map(w.pointsOf)), from(word).pipe(take(3), map(w.pointsOf), reduce(w.larger, 0))),
    ),
  );

export const operators = { ...Rx, flatMapIterable: Rx.concatMap };

export const jobs = {
  'filter-map-reduce': () => total(from(w.integers()).pipe(filter(w.even), map(w.addOne))),
  'six stages': () =>
    total(
      from(w.integers()).pipe(
        skip(10),
        map(w.triple),
        filter(w.even),
        map(w.addOne),
        scan(w.checksum, 0),
        take(w.MILLION),
      ),
    ),
  scan: () => total(from(w.integers()).pipe(scan(w.checksum, 0))),
  'flatMap to ranges': () => total(range(0, 1000).pipe(mergeMap((x) => range(x, 1000)))),
  'flatMap to just': () => total(range(0, w.MILLION).pipe(mergeMap((x) => of(x)))),
  records: () => total(from(w.orders()).pipe(filter(w.isPaid), map(w.toInvoice)), w.addInvoice),
  strings: () => total(from(w.names()).pipe(filter(w.isUser), map(w.toAddress)), w.addLength),
  ...flattening('flatMap', mergeMap),
  ...flattening('concatMap', Rx.concatMap),
  ...flattening('switchMap', Rx.switchMap),
  merge: () => total(Rx.merge(...Array.from({ length: 10 }, (_, i) => range(i, w.SOME)))),
  zip: () => w.sumOf(w.ZIPS, () => total(Rx.zip([range(0, w.ZIPPED), range(1, w.ZIPPED)], w.add))),
  combineLatest: () => total(Rx.combineLatest([of(1), of(2), range(0, w.MILLION)], (a, b, c) => a + b + c)),
  groupBy: () =>
    total(
      from(w.integers()).pipe(
        Rx.groupBy(w.lastDigits),
        mergeMap((group) => group.pipe(reduce(w.add, 0))),
      ),
    ),
  bufferCount: () => total(from(w.integers()).pipe(Rx.bufferCount(100)), w.addLength),
  distinct: () => total(from(w.integers()).pipe(Rx.distinct(w.bucket))),
  ...w.audiences((subscribers, items) => {
    const subject = new Rx.Subject();
    let sum = 0;
    for (let i = 0; i < subscribers; i++) subject.subscribe((x) => void (sum = w.checksum(sum, x)));
    for (let i = 0; i < items; i++) subject.next(i);
    subject.complete();
    return sum;
  }),
  replay() {
    const subject = new Rx.ReplaySubject(1000);
    let sum = 0;
    for (let i = 0; i < w.SOME; i++) subject.next(i);
    subject.complete();
    for (let i = 0; i < 1000; i++) sum += total(subject);
    return sum;
  },
  churn() {
    const subject = new Rx.Subject();
    let sum = 0;
    for (let i = 0; i < w.SOME; i++) {
      const subscription = subject.pipe(map(w.addOne)).subscribe((x) => void (sum += x));
      subject.next(i % 100);
      subscription.unsubscribe();
    }
    return sum;
  },
  'tiny pipelines'() {
    let sum = 0;
    for (let i = 0; i < w.SOME; i++) sum += total(range(i, 4).pipe(filter(w.even), map(w.addOne)));
    return sum;
  },
  scrabble: () => total(from(w.words()).pipe(mergeMap(score))),

  ...eventJobs(operators),
  'async generator': () => promised(from(w.countUp(w.SOME)).pipe(filter(w.even), map(w.addOne))),
  mapAsync: () => promised(range(0, w.SOME).pipe(mergeMap(w.lookUp, 16))),
  'promises in concatMap': () => promised(range(0, w.SOME).pipe(Rx.concatMap(w.lookUp))),
  'promises in flatMap': () => promised(range(0, w.SOME).pipe(mergeMap(w.lookUp, 16))),
  observeOn: () => promised(range(0, w.SOME / 10).pipe(Rx.observeOn(Rx.asapScheduler))),
  'file lines'() {
    const reader = createInterface({ input: createReadStream(w.logFile()), crlfDelay: Infinity });
    const lines = Rx.fromEvent(reader, 'line').pipe(Rx.takeUntil(Rx.fromEvent(reader, 'close')));
    return promised(lines.pipe(filter(w.isWarning)), w.addLength);
  },
};

function broadcast(source, fold) {
  const subject = new Rx.Subject();
  subject.subscribe((x) => fold(1, x));
  subject.subscribe({ next: (x) => fold(2, x) });
  subject.pipe(scan(fold, 0)).subscribe(String);
  source.subscribe(subject);
}

export const vocabulary = {
  sources: [from, (items) => range(0, items.length), (items) => of(...items), (items) => from(items.values())],
  apply: (source, stages) => source.pipe(...stages),
  stages: {
    ...{ map, filter, take, skip },
    scan: (fold) => scan(fold, 0),
    tap: Rx.tap,
    takeWhile: Rx.takeWhile,
    changes: Rx.distinctUntilChanged,
    distinct: Rx.distinct,
    batches: (size) => Rx.pipe(Rx.bufferCount(size), map(w.lengthOf)),
    groups: (key) => Rx.pipe(Rx.groupBy(key), Rx.mergeAll()),
    flatMap: mergeMap,
    concatMap: Rx.concatMap,
    switchMap: Rx.switchMap,
    merge: (other) => (source) => Rx.merge(source, other()),
    zip: (other, fold) => (source) => Rx.zip([source, other()], fold),
  },
  ends: [
    total,
    (source) => source.pipe(Rx.toArray()).subscribe(),
    (source, f) => source.subscribe((x) => f(0, x)),
    broadcast,
  ],
};
