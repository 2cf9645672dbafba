import {
  buffer,
  bufferCount,
  bufferTime,
  bufferToggle,
  bufferWhen,
  concatMap,
  flatMap,
  groupBy,
  just,
  map,
  never,
  pipe,
  timer,
  toList,
  window,
  windowCount,
  windowTime,
  windowToggle,
  windowWhen,
  type Flowable,
} from '../../../index.js';
import { wrong, type Row } from '../../support/scenario-row.js';

/** The arrays of `size` items that start at every `skip`th one. */
export const chunks =
  (size: number, skip = size) =>
  (xs: unknown[]) =>
    xs.flatMap((_, i) => (i % skip === 0 ? [xs.slice(i, i + size)] : []));

const whole = (xs: unknown[]) => [xs];
const listed = flatMap((inner: Flowable<unknown>) => pipe(inner, toList()), Infinity);
const parity = (x) => (x % 2 === 1 ? 'odd' : 'other');
const byParity = (xs: unknown[]) => [...new Set(xs.map(parity))].map((key) => xs.filter((x) => parity(x) === key));

/** Runs of items with the same parity. */
function runs(xs: unknown[]) {
  const starts = xs.flatMap((x, i) => (i === 0 || parity(x) !== parity(xs[i - 1]) ? [i] : []));
  return starts.map((start, i) => xs.slice(start, starts[i + 1]));
}

const counted = [
  [2, 2],
  [3, 1],
  [2, 3],
].flatMap(([size, skip]): Row[] => [
  {
    name: `bufferCount of ${size}, every ${skip}`,
    build: (source) => pipe(source, bufferCount(size, skip)),
    model: chunks(size, skip),
    bad: [() => bufferCount(0), () => bufferCount(size, 1.5)],
  },
  {
    name: `windowCount of ${size}, every ${skip}`,
    build: (source) =>
      pipe(
        source,
        windowCount(size, skip),
        concatMap((inner) => pipe(inner, toList())),
      ),
    model: chunks(size, skip),
    bad: [() => windowCount(0), () => windowCount(size, -1)],
  },
]);

export const rows: Row[] = [
  ...counted,
  {
    name: 'bufferCount with flushOnError',
    build: (source) => pipe(source, bufferCount(2, { flushOnError: true })),
    model: chunks(2),
    failing: (xs, error) => ({ values: chunks(2)(xs), error }),
    bad: [() => bufferCount(2, { flushOnError: wrong(1) }), () => bufferCount(2, 1, wrong(true))],
  },
  {
    name: 'bufferTime with flushOnError',
    build: (source, { scheduler }) => pipe(source, bufferTime(5, { scheduler, flushOnError: true })),
    model: chunks(Infinity),
    failing: (xs, error) => ({ values: chunks(Infinity)(xs), error }),
    bad: [() => bufferTime(1, { flushOnError: wrong(1) })],
  },
  {
    name: 'bufferTime',
    build: (source, { scheduler }) => pipe(source, bufferTime(5, { scheduler })),
    model: chunks(Infinity),
    bad: [
      () => bufferTime(-1),
      () => bufferTime(1, { maxSize: 0 }),
      () => bufferTime(1, { shift: 0 }),
      () => bufferTime(1, { emitEmpty: wrong(1) }),
      () => bufferTime(1, wrong(5)),
    ],
  },
  {
    name: 'bufferTime with maxSize',
    build: (source, { scheduler }) => pipe(source, bufferTime(5000, { maxSize: 2, scheduler })),
    model: chunks(2),
    lossy: true,
  },
  {
    name: 'bufferTime with shift',
    build: (source, { scheduler }) => pipe(source, bufferTime(50, { shift: 20, scheduler })),
    model: chunks(Infinity),
  },
  { name: 'buffer', build: (source) => pipe(source, buffer(never())), model: whole, bad: [() => buffer(wrong(1))] },
  {
    name: 'bufferWhen',
    build: (source, { fn, scheduler }) => pipe(source, bufferWhen(fn(() => timer(1e6, { scheduler })))),
    model: whole,
    bad: [() => bufferWhen(wrong(never()))],
  },
  {
    name: 'bufferToggle',
    build: (source, { fn }) => pipe(source, bufferToggle(just(1, 2), fn(never))),
    model: (xs) => [xs, xs],
    bad: [() => bufferToggle(wrong(1), never), () => bufferToggle(never(), wrong(1))],
  },
  {
    name: 'windowTime',
    build: (source, { scheduler }) => pipe(source, windowTime(1e6, { scheduler }), listed),
    model: whole,
    bad: [() => windowTime(NaN), () => windowTime(1, { maxSize: 1.5 }), () => windowTime(1, { shift: -1 })],
  },
  {
    name: 'windowTime with maxSize',
    build: (source, { scheduler }) => pipe(source, windowTime(1e6, { maxSize: 2, scheduler }), listed),
    model: (xs) => [...chunks(2)(xs), ...(xs.length % 2 === 0 ? [[]] : [])],
  },
  {
    name: 'window',
    build: (source) => pipe(source, window(never()), listed),
    model: whole,
    bad: [() => window(wrong(1))],
  },
  {
    name: 'windowWhen',
    build: (source, { fn }) => pipe(source, windowWhen(fn(never)), listed),
    model: whole,
    bad: [() => windowWhen(wrong(1))],
  },
  {
    name: 'windowToggle',
    build: (source, { fn }) => pipe(source, windowToggle(just(1, 2), fn(never)), listed),
    model: (xs) => [xs, xs],
    bad: [() => windowToggle(wrong(1), never), () => windowToggle(never(), wrong(1))],
  },
  {
    name: 'groupBy into flatMap',
    build: (source, { fn }) => pipe(source, groupBy(fn(parity)), listed),
    model: byParity,
    bad: [
      () => groupBy(wrong('id')),
      () => groupBy(parity, { element: wrong(1) }),
      () => groupBy(parity, { duration: wrong(1) }),
      () => groupBy(parity, { maxGroups: 0 }),
      () => groupBy(parity, { overflow: wrong('all') }),
    ],
  },
  {
    name: 'groupBy into concatMap, with element and duration',
    build: (source, { fn }) =>
      pipe(
        source,
        groupBy(fn(parity), { element: fn((x) => [x]), duration: fn(never) }),
        concatMap((group) =>
          pipe(
            group,
            map(([x]) => x),
          ),
        ),
      ),
    model: (xs) => byParity(xs).flat(),
  },
  {
    name: 'groupBy with maxGroups',
    build: (source, { fn }) => pipe(source, groupBy(fn(parity), { maxGroups: 1 }), listed),
    model: runs,
  },
];
