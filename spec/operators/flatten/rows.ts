import {
  concatAll,
  concatMap,
  concatMapEager,
  concatMapLatest,
  exhaustMap,
  expand,
  filterAsync,
  flatMap,
  flatMapIterable,
  hide,
  just,
  map,
  mapAsync,
  mergeAll,
  pipe,
  switchAll,
  switchMap,
  timer,
} from '../../../index.js';
import { wrong, type Row } from '../../support/scenario-row.js';

const twice = (xs) => xs.flatMap((x) => [x, x]);
const hiddenPair = (x) => pipe(just(x, x), hide());

const later = (x, ms, scheduler) =>
  pipe(
    timer(ms, { scheduler }),
    map(() => x),
  );

export const rows: Row[] = [
  {
    name: 'flatMap',
    build: (s, { fn }) => pipe(s, flatMap(fn(hiddenPair))),
    model: twice,
    bad: [
      () => flatMap(wrong(1)),
      () => flatMap(just, 0),
      () => flatMap(just, { prefetch: 0 }),
      () => flatMap(just, { delayErrors: wrong(1) }),
    ],
  },
  { name: 'flatMap to scalars', build: (s, { fn }) => pipe(s, flatMap(fn((x) => just(x)))), model: (xs) => xs },
  {
    name: 'flatMap to arrays, one at a time',
    build: (s, { fn }) =>
      pipe(
        s,
        flatMap(
          fn((x) => [x, x]),
          { concurrency: 1, prefetch: 1, delayErrors: true },
        ),
      ),
    model: twice,
  },
  {
    name: 'concatMap',
    build: (s, { fn }) => pipe(s, concatMap(fn(hiddenPair))),
    model: twice,
    bad: [() => concatMap(wrong(1)), () => concatMap(just, wrong(2)), () => concatMap(just, { prefetch: -1 })],
  },
  {
    name: 'concatMap to arrays, with a prefetch',
    build: (s, { fn }) =>
      pipe(
        s,
        concatMap(
          fn((x) => [x, x]),
          { prefetch: 2, delayErrors: true },
        ),
      ),
    model: twice,
  },
  {
    name: 'switchMap',
    build: (s, { fn }) => pipe(s, switchMap(fn(hiddenPair))),
    model: twice,
    lossy: true,
    bad: [() => switchMap(wrong(1))],
  },
  {
    name: 'switchMap to arrays',
    build: (s, { fn }) =>
      pipe(
        s,
        switchMap(
          fn((x) => [x, x]),
          { delayErrors: true },
        ),
      ),
    model: twice,
    lossy: true,
  },

  {
    name: 'flatMapIterable',
    build: (s, { fn }) => pipe(s, flatMapIterable(fn((x) => [x, x]))),
    model: twice,
    failing: (xs, error) => ({ values: twice(xs), error }),
    bad: [() => flatMapIterable(wrong([]))],
  },
  {
    name: 'flatMapIterable to generators',
    build: (s, { fn }) =>
      pipe(
        s,
        flatMapIterable(function* (x) {
          yield fn((item) => item)(x);
          yield x;
        }),
      ),
    model: twice,
  },
  {
    name: 'flatMapIterable to some empty arrays',
    build: (s) =>
      pipe(
        s,
        flatMapIterable((x, i) => (i % 3 ? [] : [x])),
      ),
    model: (xs) => xs.filter((_, i) => i % 3 === 0),
  },
  {
    name: 'concatMapEager',
    build: (s, { fn }) => pipe(s, concatMapEager(fn(hiddenPair))),
    model: twice,
    bad: [
      () => concatMapEager(wrong(1)),
      () => concatMapEager(just, { concurrency: 0 }),
      () => concatMapEager(just, { prefetch: 0 }),
      () => concatMapEager(just, { delayErrors: wrong(1) }),
    ],
  },
  {
    name: 'concatMapEager to arrays, with delayed errors',
    build: (s, { fn }) =>
      pipe(
        s,
        concatMapEager(
          fn((x) => [x, x]),
          { concurrency: 2, prefetch: 1, delayErrors: true },
        ),
      ),
    model: twice,
    failing: (xs, error) => ({ values: twice(xs), error }),
  },
  {
    name: 'concatMapEager to streams that end out of order',
    build: (s, { fn, scheduler }) =>
      pipe(
        s,
        concatMapEager(
          fn((x, i) => later(x, 3 - (i % 3), scheduler)),
          3,
        ),
      ),
    model: (xs) => xs,
  },
  {
    name: 'exhaustMap',
    build: (s, { fn }) => pipe(s, exhaustMap(fn(hiddenPair))),
    model: twice,
    lossy: true,
    bad: [() => exhaustMap(wrong(1))],
  },
  {
    name: 'exhaustMap to slow streams',
    build: (s, { fn, scheduler }) => pipe(s, exhaustMap(fn((x) => later(x, 5, scheduler)))),
    model: (xs) => xs.slice(0, 1),
  },
  {
    name: 'concatMapLatest',
    build: (s, { fn }) => pipe(s, concatMapLatest(fn(hiddenPair))),
    model: twice,
    lossy: true,
    bad: [() => concatMapLatest(wrong(1))],
  },
  {
    name: 'concatMapLatest to slow streams',
    build: (s, { fn, scheduler }) => pipe(s, concatMapLatest(fn((x) => later(x, 5, scheduler)))),
    model: (xs) => xs.filter((_, i) => i === 0 || i === xs.length - 1),
  },
  {
    name: 'expand',
    build: (s, { fn }) => pipe(s, expand(fn((x) => (x === 'leaf' ? [] : hiddenPair('leaf'))))),
    model: (xs) => xs.flatMap((x) => [x, 'leaf', 'leaf']),
    bad: [() => expand(wrong(1)), () => expand(just, { concurrency: 0 }), () => expand(just, wrong(2))],
  },
  {
    name: 'expand to arrays, one at a time',
    build: (s, { fn }) =>
      pipe(
        s,
        expand(
          fn((x) => (x === 'leaf' ? [] : ['leaf', 'leaf'])),
          { concurrency: 1 },
        ),
      ),
    model: (xs) => xs.flatMap((x) => [x, 'leaf', 'leaf']),
  },
  {
    name: 'mapAsync',
    build: (s, { fn }) => pipe(s, mapAsync(fn(async (x) => x))),
    model: (xs) => xs,
    async: true,
    bad: [
      () => mapAsync(wrong(1)),
      () => mapAsync(String, wrong(4)),
      () => mapAsync(String, { concurrency: 0 }),
      () => mapAsync(String, { ordered: wrong(0) }),
      () => mapAsync(String, { key: wrong('id') }),
      () => mapAsync(String, { key: async () => 1 }),
      () => mapAsync(String, { settle: wrong(1) }),
    ],
  },
  {
    name: 'mapAsync with a key',
    build: (s, { fn }) =>
      pipe(
        s,
        mapAsync(
          fn(async (x) => x),
          { key: fn((x) => typeof x), concurrency: 3 },
        ),
      ),
    model: (xs) => xs,
    async: true,
  },
  {
    name: 'mapAsync that settles',
    build: (s, { fn }) =>
      pipe(
        s,
        mapAsync(
          fn(async (x) => x),
          { concurrency: 3, settle: true },
        ),
      ),
    model: (xs) => xs,
    failing: (values, error) => ({ values, error }),
    async: true,
  },
  {
    name: 'filterAsync',
    build: (s, { fn }) =>
      pipe(
        s,
        filterAsync(
          fn(async (_, { index }) => index % 3 !== 1),
          { concurrency: 2 },
        ),
      ),
    model: (xs) => xs.filter((_, index) => index % 3 !== 1),
    async: true,
    bad: [() => filterAsync(wrong(1)), () => filterAsync(Boolean, { concurrency: 0 })],
  },
  {
    name: 'mapAsync with concurrency',
    build: (s, { fn }) =>
      pipe(
        s,
        mapAsync(
          fn((x, { index }) => (index % 2 ? x : Promise.resolve().then(() => x))),
          { concurrency: 3 },
        ),
      ),
    model: (xs) => xs,
    async: true,
  },
  {
    name: 'mapAsync unordered and unlimited',
    build: (s, { fn }) =>
      pipe(
        s,
        mapAsync(
          fn(async (x) => x),
          { concurrency: Infinity, ordered: false },
        ),
      ),
    model: (xs) => xs,
    async: true,
  },
  {
    name: 'mergeAll',
    build: (s) => pipe(s, map(hiddenPair), mergeAll()),
    model: twice,
    bad: [() => mergeAll({ concurrency: 0 })],
  },
  {
    name: 'concatAll',
    build: (s) => pipe(s, map(hiddenPair), concatAll()),
    model: twice,
    bad: [() => concatAll({ prefetch: -1 })],
  },
  {
    name: 'switchAll',
    build: (s) => pipe(s, map(hiddenPair), switchAll()),
    model: twice,
    lossy: true,
    bad: [() => switchAll({ delayErrors: wrong(1) })],
  },
];
