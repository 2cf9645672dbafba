import {
  all,
  any,
  collect,
  contains,
  count,
  elementAt,
  elementAtOrDefault,
  first,
  firstElement,
  firstOrDefault,
  isEmpty,
  last,
  lastElement,
  lastOrDefault,
  max,
  min,
  NoSuchElementError,
  pipe,
  reduce,
  reduceWith,
  single,
  singleElement,
  singleOrDefault,
  sum,
  toList,
  toMap,
  toMultimap,
  TooManyElementsError,
  toSortedList,
} from '../../../index.js';
import { wrong, type Expected, type Row } from '../../support/scenario-row.js';

const fails = (error: unknown): Expected => ({ values: [], error });
const required = (found: unknown[]) => (found.length > 0 ? found : fails(NoSuchElementError));
const alone = (xs: unknown[], expected: Expected) => (xs.length > 1 ? fails(TooManyElementsError) : expected);
const greatest = (xs: any[]) => (xs.includes(undefined) ? [undefined] : [...xs].sort((a, b) => a - b).slice(-1));

/** For a row that has its answer before the few items of a failing source run out. */
const endsEarly = (model: Row['model']): Pick<Row, 'model' | 'failing'> => ({
  model,
  failing: (xs, error) => (xs.length > 0 ? model(xs) : fails(error)),
});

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

  {
    name: 'toSortedList',
    build: (s) => pipe(s, toSortedList()),
    model: (xs) => [[...xs].sort((a, b) => a - b)],
    bad: [() => toSortedList(wrong(1))],
  },
  {
    name: 'toSortedList with a comparator',
    build: (s, { fn }) => pipe(s, toSortedList(fn((a, b) => b - a))),
    model: (xs) => [[...xs].sort((a, b) => b - a)],
  },
  {
    name: 'toMap',
    build: (s, { fn }) => pipe(s, toMap(fn((x) => x % 2))),
    model: (xs) => [new Map(xs.map((x) => [x % 2, x]))],
    bad: [() => toMap(wrong('id')), () => toMap(String, wrong('name'))],
  },
  {
    name: 'toMap with values',
    build: (s, { fn }) =>
      pipe(
        s,
        toMap(
          fn((x) => x),
          fn((x) => [x]),
        ),
      ),
    model: (xs) => [new Map(xs.map((x) => [x, [x]]))],
  },
  {
    name: 'toMultimap',
    build: (s, { fn }) =>
      pipe(
        s,
        toMultimap(
          fn((x) => x % 2),
          fn((x) => [x]),
        ),
      ),
    model: (xs) => [new Map(xs.map((x) => [x % 2, xs.filter((y) => Object.is(x % 2, y % 2)).map((y) => [y])]))],
    bad: [() => toMultimap(wrong(undefined))],
  },
  {
    name: 'collect',
    build: (s, { fn }) =>
      pipe(
        s,
        collect(
          fn((): unknown[] => []),
          fn((list, x) => list.push(x)),
        ),
      ),
    model: (xs) => [xs],
    bad: [() => collect(wrong([]), String), () => collect(Array, wrong(1))],
  },
  {
    name: 'sum',
    build: (s) => pipe(s, sum()),
    model: (xs) => (xs.includes(undefined) ? fails(TypeError) : [xs.reduce((a, x) => a + x, 0)]),
  },
  {
    name: 'min',
    build: (s) => pipe(s, min()),
    model: (xs) => [...xs].sort((a, b) => a - b).slice(0, 1),
    bad: [() => min(wrong(1))],
  },
  {
    name: 'min with a comparator',
    build: (s, { fn }) => pipe(s, min(fn((a: number, b: number) => (b || 0) - (a || 0)))),
    model: greatest,
  },
  { name: 'max', build: (s) => pipe(s, max()), model: greatest, bad: [() => max(wrong(1))] },
  {
    name: 'all',
    build: (s, { fn }) => pipe(s, all(fn((x) => x !== 2))),
    ...endsEarly((xs) => [!xs.includes(2)]),
    bad: [() => all(wrong(undefined))],
  },
  {
    name: 'any',
    build: (s, { fn }) => pipe(s, any(fn((_, i) => i))),
    ...endsEarly((xs) => [xs.length > 1]),
    bad: [() => any(wrong(undefined))],
  },
  { name: 'contains', build: (s) => pipe(s, contains(2)), ...endsEarly((xs) => [xs.includes(2)]) },
  { name: 'contains NaN', build: (s) => pipe(s, contains(NaN)), model: (xs) => [xs.includes(NaN)] },
  { name: 'isEmpty', build: (s) => pipe(s, isEmpty()), ...endsEarly((xs) => [xs.length === 0]) },
  {
    name: 'first',
    build: (s) => pipe(s, first()),
    ...endsEarly((xs) => required(xs.slice(0, 1))),
    bad: [() => first(wrong(0))],
  },
  {
    name: 'first with a predicate',
    build: (s, { fn }) => pipe(s, first(fn((_, i) => i >= 2))),
    ...endsEarly((xs) => required(xs.slice(2, 3))),
  },
  {
    name: 'firstOrDefault',
    build: (s) => pipe(s, firstOrDefault('d')),
    ...endsEarly((xs) => [...xs, 'd'].slice(0, 1)),
  },
  { name: 'firstElement', build: (s) => pipe(s, firstElement()), ...endsEarly((xs) => xs.slice(0, 1)) },
  { name: 'last', build: (s) => pipe(s, last()), model: (xs) => required(xs.slice(-1)), bad: [() => last(wrong(0))] },
  {
    name: 'last with a predicate',
    build: (s, { fn }) => pipe(s, last(fn((_, i) => i % 2))),
    model: (xs) => required(xs.filter((_, i) => i % 2).slice(-1)),
  },
  { name: 'lastOrDefault', build: (s) => pipe(s, lastOrDefault(undefined)), model: (xs) => [xs.at(-1)] },
  { name: 'lastElement', build: (s) => pipe(s, lastElement()), model: (xs) => xs.slice(-1) },
  {
    name: 'single',
    build: (s) => pipe(s, single()),
    ...endsEarly((xs) => alone(xs, required(xs))),
    bad: [() => single(wrong(0))],
  },
  {
    name: 'single with a predicate',
    build: (s, { fn }) => pipe(s, single(fn((_, i) => i === 1))),
    model: (xs) => required(xs.slice(1, 2)),
  },
  {
    name: 'singleOrDefault',
    build: (s) => pipe(s, singleOrDefault('d')),
    ...endsEarly((xs) => alone(xs, [xs[0] ?? 'd'])),
  },
  { name: 'singleElement', build: (s) => pipe(s, singleElement()), ...endsEarly((xs) => alone(xs, xs)) },
  {
    name: 'elementAt',
    build: (s) => pipe(s, elementAt(3)),
    ...endsEarly((xs) => required(xs.slice(3, 4))),
    bad: [() => elementAt(-1), () => elementAt(0.5), () => elementAt(Infinity)],
  },
  {
    name: 'elementAtOrDefault',
    build: (s) => pipe(s, elementAtOrDefault(3, 'd')),
    ...endsEarly((xs) => [xs.length > 3 ? xs[3] : 'd']),
    bad: [() => elementAtOrDefault(wrong('1'), 0)],
  },
];
