import { concatMap, flatMap, hide, just, pipe, switchMap } from '../../../index.js';
import { wrong, type Row } from '../../support/scenario-row.js';

const twice = (xs) => xs.flatMap((x) => [x, x]);
const hiddenPair = (x) => pipe(just(x, x), hide());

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
];
