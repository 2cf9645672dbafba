import {
  audit,
  concat,
  debounce,
  delay,
  delaySubscription,
  empty,
  just,
  never,
  observeOn,
  pipe,
  rateLimit,
  sample,
  subscribeOn,
  throttleFirst,
  throttleLast,
  throttleLatest,
  timeInterval,
  timeout,
  timer,
  timestamp,
  trampolineScheduler,
  unsubscribeOn,
} from '../../../index.js';
import { wrong, type Row } from '../../support/scenario-row.js';

const same = (xs) => xs;
const valuesFirst = (values, error) => ({ values, error });
const noValues = (_, error) => ({ values: [], error });
const last = (xs) => xs.slice(-1);
const first = (xs) => xs.slice(0, 1);

export const rows: Row[] = [
  {
    name: 'observeOn',
    build: (s, { scheduler }) => pipe(s, observeOn(scheduler)),
    model: same,
    failing: valuesFirst,
    bad: [() => observeOn(wrong({})), () => observeOn(trampolineScheduler, { prefetch: 0 })],
  },
  {
    name: 'observeOn the trampoline',
    build: (s) => pipe(s, observeOn(trampolineScheduler, { prefetch: 2 })),
    model: same,
    failing: valuesFirst,
  },
  {
    name: 'subscribeOn',
    build: (s, { scheduler }) => pipe(s, subscribeOn(scheduler)),
    model: same,
    failing: valuesFirst,
    bad: [() => subscribeOn(wrong(undefined))],
  },
  {
    name: 'unsubscribeOn',
    build: (s, { scheduler }) => pipe(s, unsubscribeOn(scheduler)),
    model: same,
    failing: valuesFirst,
    bad: [() => unsubscribeOn(wrong({}))],
  },
  {
    name: 'delay',
    build: (s, { scheduler }) => pipe(s, delay(2, { scheduler })),
    model: same,
    failing: noValues,
    bad: [
      () => delay(-1),
      () => delay(wrong('5')),
      () => delay(1, { delayErrors: wrong(1) }),
      () => delay(1, wrong(trampolineScheduler)),
    ],
  },
  {
    name: 'delay with delayErrors',
    build: (s, { scheduler }) => pipe(s, delay(2, { scheduler, delayErrors: true })),
    model: same,
    failing: valuesFirst,
  },
  {
    name: 'delay on the trampoline',
    build: (s) => pipe(s, delay(0, { scheduler: trampolineScheduler })),
    model: same,
  },
  {
    name: 'delay by a stream for each item',
    build: (s, { fn, scheduler }) => pipe(s, delay(fn(() => timer(2, { scheduler })))),
    model: same,
    failing: noValues,
  },
  {
    name: 'delay by empty streams, with delayErrors',
    build: (s, { fn }) =>
      pipe(
        s,
        delay(
          fn(() => empty()),
          { delayErrors: true },
        ),
      ),
    model: same,
    failing: valuesFirst,
  },
  {
    name: 'delaySubscription',
    build: (s, { scheduler }) => pipe(s, delaySubscription(5, { scheduler })),
    model: same,
    failing: valuesFirst,
    bad: [() => delaySubscription(NaN), () => delaySubscription(wrong('5')), () => delaySubscription(wrong({}))],
  },
  {
    name: 'delaySubscription until a stream emits',
    build: (s) => pipe(s, delaySubscription(just(1, 2))),
    model: same,
    failing: valuesFirst,
  },
  {
    name: 'audit',
    build: (s, { scheduler }) => pipe(s, audit(300, { scheduler })),
    model: last,
    failing: noValues,
    bad: [() => audit(-1), () => audit(wrong(just(1)))],
  },
  {
    name: 'audit by streams that emit at once',
    build: (s, { fn }) => pipe(s, audit(fn(() => [1, 2]))),
    model: same,
    failing: valuesFirst,
  },
  {
    name: 'debounce',
    build: (s, { scheduler }) => pipe(s, debounce(5, { scheduler })),
    model: last,
    failing: noValues,
    bad: [() => debounce(-1), () => debounce(wrong(just(1)))],
  },
  {
    name: 'debounce by a stream for each item',
    build: (s, { fn, scheduler }) => pipe(s, debounce(fn(() => timer(5, { scheduler })))),
    model: last,
    failing: noValues,
  },
  {
    name: 'debounce by streams that emit at once',
    build: (s, { fn }) => pipe(s, debounce(fn(() => [1, 2]))),
    model: same,
    failing: valuesFirst,
  },
  {
    name: 'sample',
    build: (s, { scheduler }) => pipe(s, sample(300, { scheduler, emitLast: true })),
    model: last,
    failing: noValues,
    bad: [() => sample(-1), () => sample(wrong('5')), () => sample(1, { emitLast: wrong('yes') })],
  },
  {
    name: 'sample by a stream',
    build: (s, { scheduler }) => pipe(s, sample(concat(timer(5, { scheduler }), never()), { emitLast: true })),
    model: last,
    failing: noValues,
  },
  {
    name: 'throttleLast',
    build: (s, { scheduler }) => pipe(s, throttleLast(300, { scheduler })),
    model: () => [],
    failing: noValues,
    bad: [() => throttleLast(wrong(just(1)))],
  },
  {
    name: 'throttleFirst',
    build: (s, { scheduler }) => pipe(s, throttleFirst(5, { scheduler })),
    model: first,
    bad: [() => throttleFirst(wrong(undefined))],
  },
  {
    name: 'throttleLatest',
    build: (s, { scheduler }) => pipe(s, throttleLatest(5, { scheduler })),
    model: first,
    bad: [() => throttleLatest(-1), () => throttleLatest(1, { emitLast: wrong(1) })],
  },
  {
    name: 'throttleLatest with emitLast',
    build: (s, { scheduler }) => pipe(s, throttleLatest(5, { scheduler, emitLast: true })),
    model: (xs) => [...first(xs), ...last(xs.slice(1))],
  },
  {
    name: 'rateLimit',
    build: (s, { scheduler }) => pipe(s, rateLimit(2, 5, { scheduler })),
    model: same,
    failing: valuesFirst,
    bad: [() => rateLimit(0, 1), () => rateLimit(1, -1), () => rateLimit(1, wrong(undefined))],
  },
  {
    name: 'timeout',
    build: (s, { scheduler }) => pipe(s, timeout(5000, { scheduler })),
    model: same,
    failing: valuesFirst,
    bad: [
      () => timeout(-1),
      () => timeout(wrong({ each: 1 })),
      () => timeout(1, { first: -1 }),
      () => timeout(1, { fallback: wrong(() => just(1)) }),
    ],
  },
  {
    name: 'timeout while requested',
    build: (s, { scheduler }) => pipe(s, timeout(5000, { scheduler, whileRequested: true })),
    model: same,
    failing: valuesFirst,
    bad: [() => timeout(1, { whileRequested: wrong(1) })],
  },
  {
    name: 'timeout by a stream for each item',
    build: (s, { fn, scheduler }) =>
      pipe(
        s,
        timeout(
          fn(() => timer(5000, { scheduler })),
          { first: never() },
        ),
      ),
    model: same,
    failing: valuesFirst,
  },
  {
    name: 'timeout into a fallback',
    build: (s, { scheduler }) => pipe(never(), timeout(5, { scheduler, fallback: s })),
    model: same,
    failing: valuesFirst,
  },
  {
    name: 'timeout right after the first item',
    build: (s, { fn }) =>
      pipe(
        s,
        timeout(
          fn(() => empty()),
          { fallback: ['x', 'y'] },
        ),
      ),
    model: (xs) => (xs.length > 0 ? [xs[0], 'x', 'y'] : []),
    failing: (xs, error) => (xs.length > 0 ? [xs[0], 'x', 'y'] : { values: [], error }),
  },
  {
    name: 'timestamp',
    build: (s, { scheduler }) => pipe(s, timestamp({ scheduler })),
    model: (xs) => xs.map((value) => ({ value, timestamp: expect.any(Number) })),
    bad: [() => timestamp(wrong(trampolineScheduler))],
  },
  {
    name: 'timeInterval',
    build: (s, { scheduler }) => pipe(s, timeInterval({ scheduler })),
    model: (xs) => xs.map((value) => ({ value, interval: expect.any(Number) })),
    bad: [() => timeInterval({ scheduler: wrong(1) })],
  },
];
