import {
  amb,
  ambWith,
  andThen,
  combineLatest,
  concat,
  concatDelayError,
  concatEager,
  concatWith,
  endWith,
  just,
  merge,
  mergeDelayError,
  mergeWith,
  never,
  pipe,
  range,
  sequenceEqual,
  startWith,
  withLatestFrom,
  zip,
  zipWith,
} from '../../../index.js';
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

  {
    name: 'zipWith',
    build: (s) => pipe(s, zipWith(range(0, Infinity))),
    model: (xs) => xs.map((x, i) => [x, i]),
    bad: [() => zipWith(wrong(1)), () => zipWith([], wrong(1)), () => zipWith([])(wrong(1))],
  },
  {
    name: 'zipWith a combiner',
    build: (s, { fn }) =>
      pipe(
        s,
        zipWith(
          range(0, Infinity),
          fn((x) => x),
        ),
      ),
    model: (xs) => xs,
  },
  {
    name: 'mergeWith',
    build: (s) => pipe(s, mergeWith([], [])),
    model: (xs) => xs,
    bad: [() => mergeWith(wrong(1)), () => mergeWith([])(wrong(1))],
  },
  {
    name: 'mergeWith the source as an input',
    build: (s) => pipe(just('a'), mergeWith(s)),
    model: (xs) => ['a', ...xs],
  },
  {
    name: 'concatWith',
    build: (s) => pipe(s, concatWith(['y'], just('z'))),
    model: (xs) => [...xs, 'y', 'z'],
    failing: (values, error) => ({ values, error }),
    bad: [() => concatWith(wrong(1)), () => concatWith([])(wrong(1))],
  },
  {
    name: 'startWith',
    build: (s) => pipe(s, startWith('a', undefined)),
    model: (xs) => ['a', undefined, ...xs],
    bad: [() => startWith(1)(wrong([]))],
  },
  {
    name: 'endWith',
    build: (s) => pipe(s, endWith(['y'], 'z')),
    model: (xs) => [...xs, ['y'], 'z'],
    failing: (values, error) => ({ values, error }),
    bad: [() => endWith(1)(wrong([]))],
  },
  {
    name: 'andThen',
    build: (s) => pipe(s, andThen(['y', 'z'])),
    model: () => ['y', 'z'],
    failing: (_, error) => ({ values: [], error }),
    bad: [() => andThen(wrong(() => [])), () => andThen([])(wrong(1))],
  },
  { name: 'andThen the source', build: (s) => pipe(just('a', 'b'), andThen(s)), model: (xs) => xs },
  {
    name: 'concatEager',
    build: (s) => concatEager(['a'], s, ['z']),
    model: (xs) => ['a', ...xs, 'z'],
    bad: [() => concatEager(wrong(1))],
  },
  {
    name: 'amb',
    build: (s) => amb(never(), s, never()),
    model: (xs) => xs,
    failing: (values, error) => ({ values, error }),
    bad: [() => amb([], wrong(1))],
  },
  {
    name: 'ambWith',
    build: (s) => pipe(s, ambWith(never())),
    model: (xs) => xs,
    bad: [() => ambWith(wrong(1)), () => ambWith([])(wrong(1))],
  },
  {
    name: 'combineLatest',
    build: (s) => combineLatest([['old', 'a'], s]),
    model: (xs) => xs.map((x) => ['a', x]),
    bad: [
      () => combineLatest(wrong(just(1))),
      () => combineLatest([wrong(1)]),
      () => combineLatest([[]], wrong(1)),
      () => combineLatest([[]], wrong(null)),
      () => combineLatest([[]], { delayErrors: wrong(1) }),
    ],
  },
  {
    name: 'combineLatest with a combiner',
    build: (s, { fn }) =>
      combineLatest(
        [[undefined], s],
        fn((_, x) => x),
        { delayErrors: true },
      ),
    model: (xs) => xs,
    failing: (values, error) => ({ values, error }),
  },
  {
    name: 'withLatestFrom',
    build: (s) => pipe(s, withLatestFrom(['old', undefined])),
    model: (xs) => xs.map((x) => [x, undefined]),
    bad: [() => withLatestFrom(wrong(1)), () => withLatestFrom([], wrong(1))],
  },
  {
    name: 'withLatestFrom and a combiner',
    build: (s, { fn }) =>
      pipe(
        s,
        withLatestFrom(
          just(0),
          fn((x) => x),
        ),
      ),
    model: (xs) => xs,
  },
  {
    name: 'sequenceEqual',
    build: (s, { items }) => sequenceEqual(s, items),
    model: () => [true],
    failing: (_, error) => ({ values: [], error }),
    bad: [() => sequenceEqual([], wrong(1)), () => sequenceEqual([], [], wrong(1))],
  },
  {
    name: 'sequenceEqual to a longer input',
    build: (s, { fn, items }) => sequenceEqual([...items, 0], s, fn(Object.is)),
    model: () => [false],
  },
];
