import {
  concat,
  defer,
  delay,
  doOnNextTry,
  filterTry,
  just,
  map,
  mapTry,
  onErrorComplete,
  onErrorResumeNext,
  onErrorReturn,
  pipe,
  repeat,
  repeatUntil,
  repeatWhen,
  retry,
  retryWhen,
  take,
  throwError,
  type Flowable,
} from '../../../index.js';
import { wrong, type Row } from '../../support/scenario-row.js';

const same = (xs) => xs;
const twice = (xs) => [...xs, ...xs];
const valuesFirst = (values, error) => ({ values, error });
const failingTwice = (xs, error) => ({ values: twice(xs), error });
const thenFail = (source: Flowable<unknown>) =>
  concat(
    source,
    throwError(() => 'planned'),
  );

/** Fails after the source's items the first time, and not the second. */
const failingOnce = (source: Flowable<unknown>) => {
  let runs = 0;
  return defer(() => (runs++ === 0 ? thenFail(source) : source));
};

const rethrowUnplanned = (error: unknown) => {
  if (error !== 'planned') throw error;
};

const refuseTwo = (x) => {
  if (x === 2) throw 'planned';
  return x;
};

const onPlanned =
  <A>(action: A) =>
  (error: unknown) =>
    error === 'planned' ? action : ('error' as const);

export const rows: Row[] = [
  {
    name: 'onErrorReturn',
    build: (s) =>
      pipe(
        s,
        onErrorReturn(() => 'x'),
      ),
    model: same,
    failing: (xs) => [...xs, 'x'],
    bad: [() => onErrorReturn(wrong('x'))],
  },
  {
    name: 'onErrorReturn after a failure',
    build: (s, { fn }) => pipe(thenFail(s), onErrorReturn(fn(() => undefined))),
    model: (xs) => [...xs, undefined],
    failing: (xs) => [...xs, undefined],
  },
  {
    name: 'onErrorResumeNext',
    build: (s) =>
      pipe(
        s,
        onErrorResumeNext(() => ['x', 'y']),
      ),
    model: same,
    failing: (xs) => [...xs, 'x', 'y'],
    bad: [() => onErrorResumeNext(wrong(just(1)))],
  },
  {
    name: 'onErrorResumeNext after a failure',
    build: (s, { fn }) => pipe(thenFail(s), onErrorResumeNext(fn(() => s))),
    model: twice,
    failing: failingTwice,
  },
  {
    name: 'onErrorComplete',
    build: (s) => pipe(thenFail(s), onErrorComplete()),
    model: same,
    failing: same,
    bad: [() => onErrorComplete(wrong(true))],
  },
  {
    name: 'onErrorComplete with a predicate',
    build: (s, { fn }) => pipe(thenFail(s), onErrorComplete(fn((error) => error === 'planned'))),
    model: same,
    failing: valuesFirst,
  },
  {
    name: 'retry',
    build: (s) => pipe(failingOnce(s), retry(1)),
    model: twice,
    failing: failingTwice,
    bad: [
      () => retry(-1),
      () => retry(wrong('3')),
      () => retry({ count: 0.5 }),
      () => retry({ when: wrong(true) }),
      () => retry({ delay: -1 }),
      () => retry({ factor: 0.5 }),
      () => retry({ maxDelay: NaN }),
      () => retry({ jitter: 2 }),
      () => retry({ resetOnSuccess: wrong(1) }),
      () => retry({ scheduler: wrong({}) }),
    ],
  },
  {
    name: 'retry with every option',
    build: (s, { fn, scheduler }) =>
      pipe(
        failingOnce(s),
        retry({ when: fn((error) => error === 'planned'), delay: 5, factor: 2, resetOnSuccess: true, scheduler }),
      ),
    model: twice,
    failing: valuesFirst,
  },
  {
    name: 'retryWhen',
    build: (s, { fn }) => pipe(failingOnce(s), retryWhen(fn((errors) => pipe(errors, map(fn(rethrowUnplanned)))))),
    model: twice,
    failing: valuesFirst,
    bad: [() => retryWhen(wrong(just(1)))],
  },
  {
    name: 'retryWhen after a wait',
    build: (s, { scheduler }) =>
      pipe(
        failingOnce(s),
        retryWhen((errors) => pipe(errors, map(rethrowUnplanned), delay(5, { scheduler }))),
      ),
    model: twice,
    failing: valuesFirst,
  },
  {
    name: 'repeat',
    build: (s) => pipe(s, repeat(2)),
    model: twice,
    failing: valuesFirst,
    bad: [() => repeat(-1), () => repeat(wrong({ count: 2 }))],
  },
  {
    name: 'repeatUntil',
    build: (s, { fn }) => {
      let runs = 0;
      return pipe(s, repeatUntil(fn(() => ++runs === 2)));
    },
    model: twice,
    failing: valuesFirst,
    bad: [() => repeatUntil(wrong(true))],
  },
  {
    name: 'repeatWhen',
    build: (s, { fn }) => pipe(s, repeatWhen(fn((completions) => pipe(completions, take(2))))),
    model: twice,
    failing: valuesFirst,
    bad: [() => repeatWhen(wrong(undefined))],
  },
  {
    name: 'mapTry',
    build: (s, { fn }) =>
      pipe(
        s,
        mapTry((x, i) => fn(same)([refuseTwo(x), i]), fn(onPlanned('skip' as const))),
      ),
    model: (xs) => xs.map((x, i) => [x, i]).filter(([x]) => x !== 2),
    bad: [() => mapTry(wrong(1), 'skip'), () => mapTry(same, wrong('ignore')), () => mapTry(same, wrong(undefined))],
  },
  {
    name: 'filterTry',
    build: (s, { fn }) =>
      pipe(
        s,
        filterTry((x) => fn(same)(refuseTwo(x) !== 1), onPlanned('skip' as const)),
      ),
    model: (xs) => xs.filter((x) => x !== 1 && x !== 2),
    bad: [() => filterTry(wrong(1), 'skip'), () => filterTry(same, wrong(null))],
  },
  {
    name: 'doOnNextTry',
    build: (s, { fn }) =>
      pipe(
        s,
        doOnNextTry((x) => fn(same)(refuseTwo(x)), onPlanned('stop' as const)),
      ),
    model: (xs) => (xs.includes(2) ? xs.slice(0, xs.indexOf(2)) : xs),
    failing: (xs, error) => (xs.includes(2) ? xs.slice(0, xs.indexOf(2)) : { values: xs, error }),
    bad: [() => doOnNextTry(wrong(1), 'skip'), () => doOnNextTry(same, wrong(1))],
  },
];
