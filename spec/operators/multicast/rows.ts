import {
  autoConnect,
  cache,
  concat,
  just,
  multicast,
  pipe,
  publish,
  refCount,
  replay,
  share,
  shareReplay,
  skip,
  take,
  zip,
} from '../../../index.js';
import { wrong, type Row } from '../../support/scenario-row.js';

const same = (xs: unknown[]) => xs;
const thenError = (values: unknown[], error: unknown) => ({ values, error });
const unchanged = { model: same, failing: thenError };

export const rows: Row[] = [
  {
    name: 'publish',
    build: (s) => pipe(s, publish(), refCount()),
    ...unchanged,
    bad: [() => publish({ prefetch: 0 }), () => publish(wrong(16)), () => publish()(wrong([1]))],
  },
  { name: 'publish with prefetch 1', build: (s) => pipe(s, publish({ prefetch: 1 }), refCount()), ...unchanged },
  {
    name: 'publish with unbounded prefetch',
    build: (s) => pipe(s, publish({ prefetch: Infinity }), refCount()),
    ...unchanged,
  },
  {
    name: 'replay',
    build: (s) => pipe(s, replay(), refCount()),
    ...unchanged,
    bad: [
      () => replay(wrong(1)),
      () => replay({ size: 0 }),
      () => replay({ maxAge: -1 }),
      () => replay({ scheduler: wrong({}) }),
    ],
  },
  {
    name: 'replay with limits',
    build: (s, { scheduler }) => pipe(s, replay({ size: 2, maxAge: 0, scheduler }), refCount()),
    ...unchanged,
  },
  {
    name: 'refCount with a grace period',
    build: (s, { scheduler }) => pipe(s, publish(), refCount({ gracePeriod: 10, scheduler })),
    ...unchanged,
    bad: [
      () => refCount({ minSubscribers: 0 }),
      () => refCount({ gracePeriod: NaN }),
      () => refCount()(wrong(just(1))),
    ],
  },
  {
    name: 'autoConnect',
    build: (s) => pipe(s, publish(), autoConnect()),
    ...unchanged,
    keepsSource: true,
    bad: [() => autoConnect(-1), () => autoConnect(1, { onConnect: wrong(1) }), () => autoConnect()(wrong(just(1)))],
  },
  { name: 'share', build: (s) => pipe(s, share()), ...unchanged, bad: [() => share({ prefetch: 1.5 })] },
  { name: 'shareReplay', build: (s) => pipe(s, shareReplay()), ...unchanged, bad: [() => shareReplay(wrong(1))] },
  { name: 'shareReplay of one', build: (s) => pipe(s, shareReplay({ size: 1 })), ...unchanged },
  { name: 'cache', build: (s) => pipe(s, cache()), ...unchanged, keepsSource: true, bad: [() => cache()(wrong(1))] },
  {
    name: 'cache with maxAge',
    build: (s, { scheduler }) => pipe(s, cache({ maxAge: 5, scheduler })),
    ...unchanged,
    keepsSource: true,
    bad: [() => cache({ maxAge: -1 }), () => cache(wrong(1000))],
  },
  {
    name: 'multicast',
    build: (s, { fn }) => pipe(s, multicast(fn((shared) => zip([shared, pipe(shared, skip(1))])))),
    model: (xs) => xs.slice(1).map((x, i) => [xs[i], x]),
    bad: [
      () => multicast(wrong(undefined)),
      () => multicast((s) => s, { replay: wrong(1) }),
      () => multicast((s) => s, { replay: { size: -1 } }),
      () => multicast((s) => s, { prefetch: 0 }),
    ],
  },
  {
    name: 'multicast handing over between uses',
    build: (s) =>
      pipe(
        s,
        multicast((shared) => concat(pipe(shared, take(2)), shared)),
      ),
    ...unchanged,
  },
  {
    name: 'multicast with replay',
    build: (s) =>
      pipe(
        s,
        multicast((shared) => concat(shared, shared), { replay: true }),
      ),
    model: (xs) => [...xs, ...xs],
    failing: thenError,
  },
];
