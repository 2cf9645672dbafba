import {
  concatMap,
  defaultIfEmpty,
  dematerialize,
  distinct,
  distinctUntilChanged,
  doOnNext,
  empty,
  from,
  ignoreElements,
  just,
  mapOptional,
  materialize,
  ofType,
  pairwise,
  pipe,
  range,
  scanWith,
  skipLast,
  skipWhile,
  sorted,
  switchIfEmpty,
  takeLast,
  takeWhile,
  throwError,
  type Flowable,
  type Notification,
  type Operator,
} from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { wrong } from '../../support/scenario-row.js';

describe('read-ahead, pushed and polled', () => {
  test.each<[string, Operator<number, unknown>, number]>([
    ['mapOptional', mapOptional((x) => (x % 2 ? undefined : x)), 4],
    ['takeWhile', takeWhile(() => true), 2],
    ['skipWhile', skipWhile((x) => x < 3), 4],
    ['skipLast', skipLast(3), 5],
    ['distinct', distinct(), 2],
    ['distinctUntilChanged', distinctUntilChanged(), 2],
    ['pairwise', pairwise(), 3],
    ['scanWith', scanWith(() => 0, Math.max), 1],
    ['defaultIfEmpty', defaultIfEmpty(0), 2],
    ['switchIfEmpty', switchIfEmpty([0]), 2],
    ['materialize', materialize(), 2],
  ])('%s', (_, operator, expected) => {
    for (const tail of [(flow: Flowable<unknown>) => flow, concatMap((x) => just(x))]) {
      const read = jest.fn();
      pipe(range(1, 100), doOnNext(read), operator, tail, testSubscribe(2)).assertValueCount(2);
      expect(read).toHaveBeenCalledTimes(expected);
    }
  });
});

test.each<[string, Flowable<unknown>, unknown]>([
  ['defaultIfEmpty', pipe(empty(), defaultIfEmpty('d')), 'd'],
  ['switchIfEmpty', pipe(empty(), switchIfEmpty(just('d'))), 'd'],
  [
    'materialize',
    pipe(
      throwError(() => undefined),
      materialize(),
    ),
    { kind: 'error', error: undefined },
  ],
  [
    'scanWith',
    pipe(
      empty(),
      scanWith(() => 'seed', String),
    ),
    'seed',
  ],
  ['takeLast', pipe(range(1, 3), takeLast(1)), 3],
])('%s holds its last item until it is requested', (_, flow, value) => {
  pipe(flow, testSubscribe(0)).assertNoValues().assertNotComplete().requestMore(1).assertResult(value);
});

test('ignoreElements needs no demand', () => {
  pipe(range(1, 1000), ignoreElements(), testSubscribe(0)).assertResult();
});

test('an inclusive takeWhile completes with its last item, also into a consumer that fuses', () => {
  pipe(
    range(1, 9),
    takeWhile((x) => x < 2, { inclusive: true }),
    concatMap((x) => just(x)),
    testSubscribe(2),
  ).assertResult(1, 2);
});

test('switchIfEmpty leaves its fallback alone unless the source completes empty', () => {
  const fallback = manual();
  pipe(just(undefined), switchIfEmpty(fallback.source), testSubscribe()).assertResult(undefined);
  pipe(
    throwError(() => 'boom'),
    switchIfEmpty(fallback.source),
    testSubscribe(),
  ).assertFailure('boom');
  expect(fallback.subscriptions).toBe(0);
  pipe(empty(), switchIfEmpty(fallback.source), testSubscribe(3)).cancel();
  expect([fallback.requests, fallback.teardowns]).toEqual([[3], 1]);
});

test('scanWith is subscribed before its seed is requested, and each subscriber has its own seed', () => {
  const probe = manual<string>();
  const flow = pipe(
    probe.source,
    scanWith(
      (): string[] => [],
      (list, x) => [...list, x],
    ),
  );
  const [slow, fast] = [pipe(flow, testSubscribe(0)), pipe(flow, testSubscribe())];
  probe.next('a');
  slow.requestMore(2).assertValues([], ['a']);
  expect(slow.values[0]).not.toBe(fast.values[0]);
});

test('each subscriber of distinct has its own memory', () => {
  const flow = pipe(just(1, 1, 2), distinct());
  for (let i = 0; i < 2; i++) pipe(flow, testSubscribe()).assertResult(1, 2);
});

test('distinctUntilChanged knows NaN, and compares neighbours', () => {
  pipe(just(NaN, NaN, 0, -0, undefined, undefined, null), distinctUntilChanged(), testSubscribe()).assertResult(
    NaN,
    0,
    undefined,
    null,
  );
  pipe(
    just(1, 2, 3, 5),
    distinctUntilChanged((previous, current) => current - previous < 2),
    testSubscribe(),
  ).assertResult(1, 5);
});

test('mapOptional keeps falsy results', () => {
  pipe(
    just(0, '', false, NaN, null, undefined),
    mapOptional((x) => x),
    testSubscribe(),
  ).assertResult(0, '', false, NaN);
});

test('ofType selects subclasses and primitives', () => {
  const error = new RangeError('boom');
  const mixed = from([1, 'a', false, null, undefined, error, {}]);
  pipe(mixed, ofType(Error), testSubscribe()).assertResult(error);
  pipe(mixed, ofType(String), testSubscribe()).assertResult('a');
  pipe(mixed, ofType(Boolean), testSubscribe()).assertResult(false);
});

describe('dematerialize', () => {
  test('ends at a terminal notification, and cancels the source', () => {
    const probe = manual<Notification<number>>();
    const subscriber = pipe(probe.source, dematerialize(), testSubscribe());
    probe.next({ kind: 'next', value: 1 }, { kind: 'complete' });
    subscriber.assertResult(1);
    expect(probe.teardowns).toBe(1);
  });

  test.each([null, undefined, 1, { kind: 'N' }])('refuses %p by name', (item) => {
    pipe(just(wrong(item)), dematerialize(), testSubscribe()).assertFailure(/^dematerialize: each item must be/);
  });
});

describe('sorted', () => {
  test('orders numbers numerically, with NaN and undefined last', () => {
    pipe(just(10, NaN, undefined, 9, Infinity, -1, Infinity), sorted(), testSubscribe()).assertResult(
      -1,
      9,
      10,
      Infinity,
      Infinity,
      NaN,
      undefined,
    );
  });

  test('is stable', () => {
    pipe(
      just('bb', 'c', 'aa', 'a'),
      sorted((a, b) => a.length - b.length),
      testSubscribe(),
    ).assertResult('c', 'a', 'bb', 'aa');
  });
});

test.each([sorted<number>(), takeLast<number>(Infinity)])(
  'what is kept to the end is not bound by the overflow limit (%#)',
  (operator) => {
    const subscriber = pipe(range(0, 1_000_001), operator, testSubscribe(0));
    subscriber.requestMore(Infinity).assertValueCount(1_000_001).assertComplete();
  },
);
