import * as K from 'wonka';
import * as w from '../workload.js';

const { filter, fromArray, fromValue, map, mergeMap, pipe, scan, skip, subscribe, take } = K;

// wonka has no range, so arrays made beforehand stand in for it.
const upTo = (() => {
  const made = new Map();
  return (count) => fromArray(made.get(count) ?? made.set(count, w.integers().slice(0, count)).get(count));
})();
const range = (start, count) =>
  pipe(
    upTo(count),
    map((x) => start + x),
  );

function total(source, fold = w.add) {
  const result = { value: 0 };
  pipe(
    source,
    subscribe((x) => void (result.value = fold(result.value, x))),
  );
  return result.value;
}

const flattening = (name, flatten) =>
  w.splits(name, (outer, inner) =>
    total(
      pipe(
        upTo(outer),
        flatten((x) =>
          pipe(
            upTo(inner),
            map((i) => w.addOne(x + i)),
          ),
        ),
      ),
    ),
  );

export const jobs = {
  'filter-map-reduce': () => total(pipe(fromArray(w.integers()), filter(w.even), map(w.addOne))),
  'six stages': () =>
    total(
      pipe(
        fromArray(w.integers()),
        ...[skip(10), map(w.triple), filter(w.even), map(w.addOne), scan(w.checksum, 0), take(w.MILLION)],
      ),
    ),
  scan: () => total(pipe(fromArray(w.integers()), scan(w.checksum, 0))),
  'flatMap to ranges': () => total(mergeMap((x) => range(x, 1000))(upTo(1000))),
  'flatMap to just': () => total(mergeMap((x) => fromValue(x))(upTo(w.MILLION))),
  records: () => total(pipe(fromArray(w.orders()), filter(w.isPaid), map(w.toInvoice)), w.addInvoice),
  strings: () => total(pipe(fromArray(w.names()), filter(w.isUser), map(w.toAddress)), w.addLength),
  ...flattening('flatMap', mergeMap),
  ...flattening('concatMap', K.concatMap),
  ...flattening('switchMap', K.switchMap),
  merge: () => total(K.merge(Array.from({ length: 10 }, (_, i) => range(i, w.SOME)))),
  ...w.audiences((subscribers, items) => {
    const subject = K.makeSubject();
    let sum = 0;
    for (let i = 0; i < subscribers; i++) subscribe((x) => void (sum = w.checksum(sum, x)))(subject.source);
    for (let i = 0; i < items; i++) subject.next(i);
    subject.complete();
    return sum;
  }),
  churn() {
    const subject = K.makeSubject();
    let sum = 0;
    for (let i = 0; i < w.SOME; i++) {
      const subscription = subscribe((x) => void (sum += x))(pipe(subject.source, map(w.addOne)));
      subject.next(i % 100);
      subscription.unsubscribe();
    }
    return sum;
  },
  'tiny pipelines'() {
    let sum = 0;
    for (let i = 0; i < w.SOME; i++) {
      sum += total(pipe(fromArray([i, i + 1, i + 2, i + 3]), filter(w.even), map(w.addOne)));
    }
    return sum;
  },
};

function broadcast(source, fold) {
  const subject = K.makeSubject();
  subscribe((x) => fold(1, x))(subject.source);
  subscribe(String)(pipe(subject.source, scan(fold, 0)));
  subscribe(subject.next)(source);
}

export const vocabulary = {
  sources: [fromArray, (items) => upTo(items.length), (items) => fromArray([...items]), K.fromIterable],
  apply: (source, stages) => pipe(source, ...stages),
  stages: {
    ...{ map, filter, take, skip },
    scan: (fold) => scan(fold, 0),
    tap: K.tap,
    takeWhile: K.takeWhile,
    flatMap: mergeMap,
    concatMap: K.concatMap,
    switchMap: K.switchMap,
    merge: (other) => (source) => K.merge([source, other()]),
  },
  ends: [total, K.toArray, (source, f) => subscribe((x) => f(0, x))(source), broadcast],
};
