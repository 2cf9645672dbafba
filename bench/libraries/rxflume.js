import { createReadStream } from 'node:fs';
import * as F from 'rxflume';
import * as N from 'rxflume/node';
import { eventJobs } from '../events.js';
import * as w from '../workload.js';

const { filter, flatMap, from, getSync, just, map, pipe, range, reduce, scan, skip, take, toPromise } = F;
const total = (source, fold = w.add) => pipe(source, reduce(fold, 0), getSync());
const promised = (source, fold = w.add) => pipe(source, reduce(fold, 0), toPromise());

/** The core rows, up to their final sum. `join` puts a source and its stages together. */
const core = {
  'filter-map-reduce': (join) => join(from(w.integers()), filter(w.even), map(w.addOne)),
  'six stages': (join) =>
    join(
      from(w.integers()),
      skip(10),
      map(w.triple),
      filter(w.even),
      map(w.addOne),
      scan(w.checksum, 0),
      take(w.MILLION),
    ),
  scan: (join) => join(from(w.integers()), scan(w.checksum, 0)),
  'flatMap to ranges': (join) =>
    join(
      range(0, 1000),
      flatMap((x) => join(range(x, 1000))),
    ),
  'flatMap to just': (join) =>
    join(
      range(0, w.MILLION),
      flatMap((x) => join(just(x))),
    ),
};

const hidden = (source, ...stages) => pipe(source, F.hide(), ...stages.flatMap((stage) => [stage, F.hide()]));

/** Sums in a subscriber that requests `batch` items at a time. */
function totalInBatches(source, batch) {
  const subscriber = {
    sum: 0,
    left: batch,
    subscription: undefined,
    onSubscribe(subscription) {
      (this.subscription = subscription).request(batch);
    },
    onNext(value) {
      this.sum += value;
      if (--this.left === 0) this.subscription.request((this.left = batch));
    },
    onError: console.error,
    onComplete() {},
  };
  source.subscribe(subscriber);
  return subscriber.sum;
}

const flattening = (name) =>
  w.splits(name, (outer, inner) =>
    total(
      pipe(
        range(0, outer),
        F[name]((x) => pipe(range(x, inner), map(w.addOne))),
      ),
    ),
  );

const score = (word) =>
  pipe(
    from(word),
    F.reduceWith(() => new Map(), w.tally),
    flatMap((counts) => counts),
    map(w.blanksFor),
    reduce(w.add, 0),
    filter(w.playable),
    flatMap(() =>
      F.concat(pipe(from(word), map(w.pointsOf)), pipe(from(word), take(3), map(w.pointsOf), reduce(w.larger, 0))),
    ),
  );

/** The operators under the names that the jobs shared with RxJS use. */
export const operators = {
  ...F,
  Subject: F.PublishSubject,
  mergeMap: flatMap,
  tap: F.doOnNext,
  toArray: F.toList,
  debounceTime: F.debounce,
  throttleTime: F.throttleFirst,
};

export const jobs = {
  ...Object.fromEntries(
    Object.entries(core).flatMap(([name, build]) => [
      [name, () => total(build(pipe))],
      [`${name}, unbounded`, () => totalInBatches(build(pipe), Infinity)],
      [`${name}, request(128)`, () => totalInBatches(build(pipe), 128)],
      [`${name}, request(1)`, () => totalInBatches(build(pipe), 1)],
      [`${name}, hidden`, () => total(build(hidden))],
    ]),
  ),
  records: () => total(pipe(from(w.orders()), filter(w.isPaid), map(w.toInvoice)), w.addInvoice),
  strings: () => total(pipe(from(w.names()), filter(w.isUser), map(w.toAddress)), w.addLength),
  ...flattening('flatMap'),
  ...flattening('concatMap'),
  ...flattening('switchMap'),
  merge: () => total(F.merge(...Array.from({ length: 10 }, (_, i) => range(i, w.SOME)))),
  zip: () => w.sumOf(w.ZIPS, () => total(F.zip([range(0, w.ZIPPED), range(1, w.ZIPPED)], w.add))),
  combineLatest: () => total(F.combineLatest([just(1), just(2), range(0, w.MILLION)], (a, b, c) => a + b + c)),
  groupBy: () =>
    total(
      pipe(
        from(w.integers()),
        F.groupBy(w.lastDigits),
        flatMap((group) => pipe(group, reduce(w.add, 0))),
      ),
    ),
  bufferCount: () => total(pipe(from(w.integers()), F.bufferCount(100)), w.addLength),
  distinct: () => total(pipe(from(w.integers()), F.distinct(w.bucket))),
  ...w.audiences((subscribers, items) => {
    const subject = new F.PublishSubject();
    let sum = 0;
    for (let i = 0; i < subscribers; i++) subject.subscribe((x) => void (sum = w.checksum(sum, x)));
    for (let i = 0; i < items; i++) subject.onNext(i);
    subject.onComplete();
    return sum;
  }),
  replay() {
    const subject = new F.ReplaySubject({ size: 1000 });
    let sum = 0;
    for (let i = 0; i < w.SOME; i++) subject.onNext(i);
    subject.onComplete();
    for (let i = 0; i < 1000; i++) sum += total(subject);
    return sum;
  },
  churn() {
    const subject = new F.PublishSubject();
    let sum = 0;
    for (let i = 0; i < w.SOME; i++) {
      const subscription = pipe(subject, map(w.addOne)).subscribe((x) => void (sum += x));
      subject.onNext(i % 100);
      subscription.dispose();
    }
    return sum;
  },
  'tiny pipelines'() {
    let sum = 0;
    for (let i = 0; i < w.SOME; i++) sum += total(pipe(range(i, 4), filter(w.even), map(w.addOne)));
    return sum;
  },
  scrabble: () => total(pipe(from(w.words()), flatMap(score))),

  ...eventJobs(operators),
  'async generator': () => promised(pipe(from(w.countUp(w.SOME)), filter(w.even), map(w.addOne))),
  mapAsync: () => promised(pipe(range(0, w.SOME), F.mapAsync(w.lookUp, { concurrency: 16 }))),
  'promises in concatMap': () => promised(pipe(range(0, w.SOME), F.concatMap(w.lookUp))),
  'promises in flatMap': () => promised(pipe(range(0, w.SOME), flatMap(w.lookUp, 16))),
  observeOn: () => promised(pipe(range(0, w.SOME / 10), F.observeOn(F.microtaskScheduler))),
  async 'for await'() {
    let sum = 0;
    for await (const x of pipe(range(0, w.SOME), map(w.addOne))) sum += x;
    return sum;
  },
  'file lines': () =>
    promised(pipe(N.fromReadable(createReadStream(w.logFile())), F.splitLines(), filter(w.isWarning)), w.addLength),
};

function broadcast(source, fold) {
  const subject = new F.PublishSubject();
  subject.subscribe((x) => fold(1, x));
  subject.subscribe({ next: (x) => fold(2, x) });
  pipe(subject, scan(fold, 0)).subscribe(String);
  source.subscribe(subject);
}

export const vocabulary = {
  sources: [from, (items) => range(0, items.length), (items) => just(...items), (items) => from(items.values())],
  apply: (source, stages) => pipe(source, ...stages),
  stages: {
    ...{ map, filter, take, skip, flatMap },
    scan: (fold) => scan(fold, 0),
    tap: F.doOnNext,
    takeWhile: F.takeWhile,
    changes: F.distinctUntilChanged,
    distinct: F.distinct,
    batches: (size) => F.compose(F.bufferCount(size), map(w.lengthOf)),
    groups: (key) => F.compose(F.groupBy(key), F.mergeAll()),
    concatMap: F.concatMap,
    switchMap: F.switchMap,
    merge: (other) => (source) => F.merge(source, other()),
    zip: (other, fold) => (source) => F.zip([source, other()], fold),
  },
  ends: [
    total,
    (source) => pipe(source, F.toList(), getSync()),
    (source, f) => source.subscribe((x) => f(0, x)),
    broadcast,
  ],
};
