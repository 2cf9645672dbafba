import { asyncScheduler as foreignScheduler } from 'rxjs';
import {
  catchError,
  debounceTime,
  every,
  finalize,
  find,
  forkJoin,
  hide,
  mergeMap,
  never,
  of,
  pipe,
  race,
  tap,
  throttleTime,
  toArray,
  asyncScheduler,
} from '../../../index.js';
import { wrong, type Row } from '../../support/scenario-row.js';

const same = (xs) => xs;
const noValues = (_, error) => ({ values: [], error });

export const rows: Row[] = [
  {
    name: 'of',
    build: (_, { items }) => of(...items),
    model: same,
    standalone: true,
    bad: [() => of(1, asyncScheduler), () => of(1, foreignScheduler)],
  },
  {
    name: 'tap',
    build: (s, { fn }) => pipe(s, tap(fn(() => {}))),
    model: same,
    bad: [() => tap(wrong(1)), () => tap({ finalize: wrong(1) }), () => tap(null, wrong(1))],
  },
  {
    name: 'tap with an observer',
    build: (s, { fn }) => pipe(s, tap({ next: fn(() => {}), complete: fn(() => {}) })),
    model: same,
  },
  {
    name: 'mergeMap unlimited',
    build: (s, { fn }) => pipe(s, mergeMap(fn((x) => pipe(of(x, x), hide())))),
    model: (xs) => xs.flatMap((x) => [x, x]),
    bad: [() => mergeMap(wrong(1)), () => mergeMap(of, 0), () => mergeMap(of, wrong(String))],
  },
  {
    name: 'catchError',
    build: (s, { fn }) => pipe(s, catchError(fn(() => of('caught')))),
    model: same,
    failing: (xs) => [...xs, 'caught'],
    bad: [() => catchError(wrong(of(1)))],
  },
  {
    name: 'finalize',
    build: (s, { fn }) => pipe(s, finalize(fn(() => {}))),
    model: same,
    catches: true,
    callsAfterCancel: true,
    bad: [() => finalize(wrong(1))],
  },
  { name: 'toArray', build: (s) => pipe(s, toArray()), model: (xs) => [xs], failing: noValues },
  {
    name: 'debounceTime',
    build: (s, { scheduler }) => pipe(s, debounceTime(5, scheduler)),
    model: (xs) => xs.slice(-1),
    failing: noValues,
    bad: [
      () => debounceTime(wrong(never)),
      () => debounceTime(5, wrong(5)),
      () => debounceTime(5, wrong(foreignScheduler)),
    ],
  },
  {
    name: 'throttleTime',
    build: (s, { scheduler }) => pipe(s, throttleTime(5, { scheduler })),
    model: (xs) => xs.slice(0, 1),
    bad: [
      () => throttleTime(-1),
      () => throttleTime(5, { leading: wrong(0) }),
      () => throttleTime(5, undefined, { trailing: wrong(1) }),
    ],
  },
  {
    name: 'throttleTime with trailing',
    build: (s, { scheduler }) => pipe(s, throttleTime(5, scheduler, { trailing: true })),
    model: (xs) => [...xs.slice(0, 1), ...xs.slice(1).slice(-1)],
  },
  {
    name: 'forkJoin',
    build: (s) => forkJoin({ s, other: of(1, 2) }),
    model: (xs) => xs.slice(-1).map((s) => ({ s, other: 2 })),
    failing: noValues,
    bad: [() => forkJoin([wrong(1)]), () => forkJoin({ a: wrong(1) }), () => forkJoin([of(1)], wrong(String))],
  },
  { name: 'race', build: (s) => race([never(), s]), model: same, bad: [() => race(of(1), wrong(1))] },
  {
    name: 'every',
    build: (s, { fn }) => pipe(s, every(fn((x) => x !== 'absent'))),
    model: () => [true],
    failing: noValues,
    bad: [() => every(wrong(1)), () => Reflect.apply(every, undefined, [Boolean, {}])],
  },
  {
    name: 'find',
    build: (s, { fn }) => pipe(s, find(fn((_, index) => index === 1))),
    model: (xs) => [xs[1]],
    failing: (xs, error) => (xs.length > 1 ? [xs[1]] : { values: [], error }),
    bad: [() => find(wrong(1)), () => Reflect.apply(find, undefined, [Boolean, {}])],
  },
];
