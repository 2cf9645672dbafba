import {
  eachRail,
  filter,
  fromRails,
  map,
  parallel,
  pipe,
  reduceRails,
  runOn,
  sequential,
  sortRails,
  toList,
  trampolineScheduler,
} from '../../../index.js';
import { wrong, type Row } from '../../support/scenario-row.js';

const same = (xs) => xs;
const valuesFirst = (values, error) => ({ values, error });
const errorAlone = (_, error) => ({ values: [], error });
const size = (x) => Number(x) || 0;
const one = () => parallel<any>({ rails: 1, prefetch: 2 });

export const rows: Row[] = [
  {
    name: 'parallel',
    build: (s) => pipe(s, parallel({ rails: 3 }), sequential()),
    model: same,
    failing: valuesFirst,
    bad: [
      () => parallel({ rails: 0 }),
      () => parallel({ rails: Infinity }),
      () => parallel({ prefetch: -1 }),
      () => parallel(wrong(2)),
      () => parallel()(wrong([1])),
    ],
  },
  {
    name: 'parallel with no prefetch, in turn',
    build: (s) => pipe(s, parallel({ rails: 2, prefetch: 0 }), eachRail(toList()), sequential()),
    model: (xs) => [0, 1].map((rail) => xs.filter((_, i) => i % 2 === rail)),
    failing: errorAlone,
  },
  {
    name: 'fromRails',
    build: (s) => pipe(fromRails([[], s]), sequential()),
    model: same,
    bad: [() => fromRails([]), () => fromRails(wrong(3)), () => fromRails([wrong(3)])],
  },
  {
    name: 'eachRail',
    build: (s, { fn }) =>
      pipe(s, parallel({ rails: 2 }), eachRail(filter(fn((x) => x !== 2)), map(fn((x) => [x]))), sequential()),
    model: (xs) => xs.filter((x) => x !== 2).map((x) => [x]),
    // Which rail has demand first decides the order.
    lossy: true,
    bad: [() => eachRail(wrong(1)), () => eachRail(toList())(wrong([]))],
  },
  {
    name: 'eachRail on one rail',
    build: (s, { fn }) => pipe(s, one(), eachRail(map(fn((x, i) => [x, i]))), sequential({ prefetch: 1 })),
    model: (xs) => xs.map((x, i) => [x, i]),
  },
  {
    name: 'runOn',
    build: (s, { scheduler }) => pipe(s, one(), runOn(scheduler, { prefetch: 3 }), sequential()),
    model: same,
    failing: valuesFirst,
    bad: [() => runOn(wrong({})), () => runOn(trampolineScheduler, { prefetch: 0 })],
  },
  {
    name: 'sequential with delayErrors',
    build: (s) => pipe(s, parallel({ rails: 3 }), sequential({ delayErrors: true, prefetch: 2 })),
    model: same,
    failing: valuesFirst,
    bad: [
      () => sequential({ prefetch: 0 }),
      () => sequential({ delayErrors: wrong(1) }),
      () => sequential()(wrong(null)),
    ],
  },
  {
    name: 'reduceRails',
    build: (s, { fn }) => pipe(s, parallel({ rails: 2 }), reduceRails(fn((a, b) => size(a) + size(b)))),
    model: (xs) => (xs.length > 0 ? [xs.reduce((a, b) => size(a) + size(b))] : []),
    failing: errorAlone,
    bad: [() => reduceRails(wrong(undefined))],
  },
  {
    name: 'sortRails',
    build: (s, { fn }) => pipe(s, map(size), parallel({ rails: 3 }), sortRails(fn((a, b) => b - a))),
    model: (xs) => xs.map(size).sort((a, b) => b - a),
    failing: errorAlone,
    bad: [() => sortRails(wrong('up'))],
  },
];
