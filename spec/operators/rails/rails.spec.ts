import { availableParallelism } from 'node:os';
import * as fc from 'fast-check';
import {
  concatMap,
  count,
  eachRail,
  fromRails,
  getSync,
  just,
  map,
  never,
  parallel,
  pipe,
  range,
  reduceRails,
  retry,
  runOn,
  sequential,
  sortRails,
  subscribeOn,
  take,
  throwError,
  timer,
  toList,
  type Flowable,
} from '../../../index.js';
import { TestScheduler, testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { wrong } from '../../support/scenario-row.js';

const listOf = <T>(flow: Flowable<T>) => pipe(flow, toList(), getSync());

/** Gives each rail the next of these operators. */
const inTurn = (...operators: ((rail: Flowable<any>) => Flowable<any>)[]) =>
  eachRail((rail) => operators.shift()!(rail));

test('there is a rail for each core by default', () => {
  expect(pipe(range(0, 1), parallel()).rails).toBe(availableParallelism());
});

test('a slow rail is dealt fewer items', () => {
  const scheduler = new TestScheduler();
  const taking = (ms) => (rail) =>
    pipe(
      rail,
      concatMap(() => timer(ms, { scheduler })),
      count(),
    );
  const flow = pipe(
    range(0, 40),
    parallel({ rails: 2 }),
    inTurn(taking(10), taking(30)),
    sequential(),
    testSubscribe(),
  );
  scheduler.advanceTimeBy(300);
  expect([...flow.assertComplete().values].sort()).toEqual([10, 30]);
});

test('the read-ahead is the prefetch of parallel, and that of sequential for each rail', () => {
  let read = 0;
  const source = pipe(
    range(0, 1000),
    map(() => read++),
  );
  pipe(source, parallel({ rails: 3, prefetch: 0 }), sequential({ prefetch: 2 }), testSubscribe(0));
  expect(read).toBe(6);
  read = 0;
  pipe(
    source,
    parallel({ rails: 3, prefetch: 10 }),
    eachRail(() => never()),
    sequential(),
    testSubscribe(),
  );
  expect(read).toBe(10);
});

test('every item arrives once, whatever the rails, prefetch and demand', () => {
  const small = fc.integer({ min: 1, max: 6 });
  fc.assert(
    fc.property(fc.nat(200), small, small, small, (length, rails, prefetch, step) => {
      const scheduler = new TestScheduler();
      const flow = pipe(
        range(0, length),
        parallel({ rails, prefetch: prefetch - 1 }),
        runOn(scheduler, { prefetch }),
        sequential({ prefetch }),
        testSubscribe(0),
      );
      for (let i = 0; i <= length; i += step) {
        flow.requestMore(step);
        scheduler.advanceTimeBy(1);
      }
      expect([...flow.assertComplete().values].sort((a, b) => a - b)).toEqual(listOf(range(0, length)));
    }),
    { seed: 5, numRuns: 60 },
  );
});

test('a million items run at constant depth, and again for a second subscriber', () => {
  const sum = pipe(
    range(1, 1e6),
    parallel({ rails: 4 }),
    eachRail(concatMap((x) => just(x))),
    reduceRails((a, b) => a + b),
  );
  expect([listOf(sum), listOf(sum)]).toEqual([[500000500000], [500000500000]]);
});

test('the source is cancelled when every rail has ended, and not before', () => {
  const probe = manual<number>();
  const flow = pipe(probe.source, parallel({ rails: 2 }), inTurn(take(1), take(3)), sequential(), testSubscribe());
  probe.next(1, 2, 3);
  expect(probe.active).toBe(1);
  probe.next(4);
  flow.assertResult(1, 2, 3, 4);
  expect(probe.active).toBe(0);
});

test('the source is not subscribed when the rails end without it', () => {
  const probe = manual();
  pipe(
    probe.source,
    parallel({ rails: 2 }),
    eachRail(() => just('x')),
    sequential(),
    testSubscribe(),
  ).assertResult('x', 'x');
  expect(probe.subscriptions).toBe(0);
});

test('rails that subscribe late lose nothing, and all hear of the end', () => {
  const scheduler = new TestScheduler();
  const flow = pipe(
    range(0, 5),
    parallel({ rails: 2 }),
    eachRail(subscribeOn(scheduler)),
    sequential(),
    testSubscribe(),
  );
  scheduler.advanceTimeBy(1);
  flow.assertResult(0, 1, 2, 3, 4);
});

const failingAt = (bad: number, error: unknown) =>
  map((x: number) => {
    if (x === bad) throw error;
    return x;
  });

test('a rail that retries goes on with the next items', () => {
  const flow = pipe(range(0, 5), parallel({ rails: 1 }), eachRail(failingAt(2, 'boom'), retry(1)), sequential());
  expect(listOf(flow)).toEqual([0, 1, 3, 4]);
});

test('with delayErrors, the other rails take over from one that fails', () => {
  const rails = pipe(range(0, 6), parallel({ rails: 2 }), eachRail(failingAt(1, 'boom')));
  const flow = pipe(rails, sequential({ delayErrors: true }), testSubscribe());
  expect([flow.values, flow.errors]).toEqual([[0, 2, 3, 4, 5], ['boom']]);
});

test('different errors on several rails arrive together', () => {
  const rails = fromRails([throwError(() => 'a'), just(1), throwError(() => 'b')]);
  const flow = pipe(rails, sequential({ delayErrors: true }), testSubscribe());
  expect([flow.values, flow.errors]).toEqual([[1], [expect.objectContaining({ errors: ['a', 'b'] })]]);
});

test.each([
  ['parallel', () => pipe(range(0, 1), parallel())],
  ['fromRails', () => fromRails([[1]])],
])('after %s, an operator that returns no stream fails by name', (_, rails) => {
  const flow = pipe(
    rails(),
    eachRail(() => wrong(5)),
    sequential(),
    testSubscribe(),
  );
  expect(flow.errors).toEqual([expect.objectContaining({ message: expect.stringMatching(/^eachRail: .* got 5$/) })]);
});

test('sortRails merges sorted rails in linear time, and ties keep the order of their rails', () => {
  const rail = (name) => Array.from({ length: 5000 }, (_, key) => ({ key, name }));
  let comparisons = 0;
  const merged = listOf(
    pipe(
      fromRails([rail('a'), rail('b')]),
      sortRails((x, y) => (comparisons++, x.key - y.key)),
    ),
  );
  expect(merged.map(({ key, name }) => name + key)).toEqual(rail('').flatMap(({ key }) => ['a' + key, 'b' + key]));
  expect(comparisons).toBeLessThan(2.1 * merged.length);
});

test('sortRails orders numbers numerically, and leaves items that are arrays whole', () => {
  expect(listOf(pipe(fromRails([[10, 1], [9]]), sortRails()))).toEqual([1, 9, 10]);
  expect(
    listOf(
      pipe(
        fromRails([[[2, 0]], [[1, 0]]]),
        sortRails((a, b) => a[0] - b[0]),
      ),
    ),
  ).toEqual([
    [1, 0],
    [2, 0],
  ]);
});
