import { count, pipe, reduce, reduceWith, toList } from '../../../index.js';
import { wrong, type Row } from '../../support/scenario-row.js';

export const rows: Row[] = [
  { name: 'toList', build: (s) => pipe(s, toList()), model: (xs) => [xs] },
  { name: 'count', build: (s) => pipe(s, count()), model: (xs) => [xs.length] },
  {
    name: 'reduce',
    build: (s, { fn }) => pipe(s, reduce(fn((_, x) => x))),
    model: (xs) => xs.slice(-1),
    bad: [() => reduce(wrong(0))],
  },
  {
    name: 'reduce with a seed',
    build: (s, { fn }) =>
      pipe(
        s,
        reduce(
          fn((a, x) => [a, x].flat()),
          undefined,
        ),
      ),
    model: (xs) => [xs.length ? [undefined, ...xs] : undefined],
  },
  {
    name: 'reduceWith',
    build: (s, { fn }) =>
      pipe(
        s,
        reduceWith(
          fn(() => 10),
          fn((n) => n + 1),
        ),
      ),
    model: (xs) => [10 + xs.length],
    bad: [() => reduceWith(wrong(0), String)],
  },
];
