import { filter, hide, map, pipe, scan, skip, take } from '../../../index.js';
import { wrong, type Row } from '../../support/scenario-row.js';

export const rows: Row[] = [
  {
    name: 'map',
    build: (s, { fn }) => pipe(s, map(fn((x, i) => [x, i]))),
    model: (xs) => xs.map((x, i) => [x, i]),
    bad: [() => map(wrong(1)), () => map(String)(wrong([1]))],
  },
  {
    name: 'filter',
    build: (s, { fn }) => pipe(s, filter(fn((_, i) => i % 3 !== 1))),
    model: (xs) => xs.filter((_, i) => i % 3 !== 1),
    bad: [() => filter(wrong(undefined))],
  },
  {
    name: 'scan',
    build: (s, { fn }) => pipe(s, scan(fn((_, x) => x))),
    model: (xs) => xs,
    bad: [() => scan(wrong('f'))],
  },
  {
    name: 'scan with a seed',
    build: (s, { fn }) =>
      pipe(
        s,
        scan(
          fn((n: number) => n + 1),
          10,
        ),
      ),
    model: (xs) => xs.map((_, i) => 11 + i),
  },
  {
    name: 'take',
    build: (s) => pipe(s, take(3)),
    model: (xs) => xs.slice(0, 3),
    failing: (xs, error) => (xs.length >= 3 ? xs.slice(0, 3) : { values: xs, error }),
    bad: [() => take(-1), () => take(1.5), () => take(wrong('2'))],
  },
  { name: 'skip', build: (s) => pipe(s, skip(2)), model: (xs) => xs.slice(2), bad: [() => skip(NaN)] },
  { name: 'hide', build: (s) => pipe(s, hide()), model: (xs) => xs },
];
