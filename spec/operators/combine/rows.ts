import { concat, concatDelayError, merge, mergeDelayError, range, zip } from '../../../index.js';
import { wrong, type Row } from '../../support/scenario-row.js';

export const rows: Row[] = [
  { name: 'merge', build: (s) => merge(['a'], s), model: (xs) => ['a', ...xs], bad: [() => merge([], wrong(1))] },
  {
    name: 'mergeDelayError',
    build: (s) => mergeDelayError(['a'], s),
    model: (xs) => ['a', ...xs],
    bad: [() => mergeDelayError(wrong(1))],
  },
  {
    name: 'concat',
    build: (s) => concat(['a'], s, ['z']),
    model: (xs) => ['a', ...xs, 'z'],
    bad: [() => concat(wrong(undefined))],
  },
  {
    name: 'concatDelayError',
    build: (s) => concatDelayError(s, ['z']),
    model: (xs) => [...xs, 'z'],
    failing: (xs, error) => ({ values: [...xs, 'z'], error }),
    bad: [() => concatDelayError(wrong(1))],
  },
  {
    name: 'zip',
    build: (s) => zip([range(0, Infinity), s]),
    model: (xs) => xs.map((x, i) => [i, x]),
    bad: [() => zip(wrong(range(0, 1))), () => zip([[]], wrong(1)), () => zip([[]], { prefetch: 0 })],
  },
  {
    name: 'zip with a combiner',
    build: (s, { fn }) =>
      zip(
        [s, range(0, Infinity)],
        fn((x) => x),
        { prefetch: 1, delayErrors: true },
      ),
    model: (xs) => xs,
  },
];
