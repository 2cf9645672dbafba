import {
  empty,
  flatMap,
  groupJoin,
  join,
  MissingBackpressureError,
  never,
  pipe,
  range,
  take,
  timer,
} from '../../../index.js';
import { TestScheduler, testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { runScenarios } from '../../support/scenarios.js';
import { rows } from './join-rows.js';

runScenarios(rows);

const boom = new Error('boom');

function setUp() {
  const scheduler = new TestScheduler();
  const lasting = (ms: number) => () => timer(ms, { scheduler });
  return { scheduler, lasting, left: manual<string>(), right: manual<number>() };
}

describe('join', () => {
  test('pairs the items whose lives overlap, and completes with the later stream', () => {
    const { scheduler, lasting, left, right } = setUp();
    const seen = pipe(
      left.source,
      join(right.source, lasting(4), lasting(2), (l, r) => l + r),
      testSubscribe(),
    );
    left.next('a');
    scheduler.advanceTimeBy(3);
    right.next(1);
    scheduler.advanceTimeBy(3);
    right.next(2);
    left.next('b');
    left.complete();
    right.next(3);
    seen.assertNotComplete();
    right.complete();
    seen.assertResult('a1', 'b2', 'b3');
    expect(scheduler.pendingTasks).toBe(0);
  });

  test('an item pushed from the combiner is paired once', () => {
    const { left, right } = setUp();
    const combiner = (l: string, r: number) => (l + r === 'a1' && right.next(2), l + r);
    const seen = pipe(left.source, join(right.source, never, never, combiner), testSubscribe());
    right.next(1);
    left.next('a');
    seen.assertValues('a1', 'a2');
  });

  test('a failing duration cancels both streams', () => {
    const { left, right } = setUp();
    const duration = manual();
    const seen = pipe(
      left.source,
      join(right.source, () => duration.source, never, String),
      testSubscribe(),
    );
    left.next('a');
    duration.error(boom);
    seen.assertFailure(boom);
    expect([left.active, right.active]).toEqual([0, 0]);
  });

  test('results wait for demand, up to the limit', () => {
    const seen = pipe(
      range(0, 1000),
      join(range(0, Infinity), never, empty, () => 0),
      testSubscribe(0),
    );
    seen.requestMore(Infinity).assertValueCount(1_000_000).assertError(MissingBackpressureError);
  });
});

describe('groupJoin', () => {
  test('a window gets the living items and those that come during its life', () => {
    const { scheduler, lasting, left, right } = setUp();
    const seen = pipe(
      left.source,
      groupJoin(right.source, lasting(4), lasting(2), (_, window) => pipe(window, testSubscribe())),
      testSubscribe(),
    );
    right.next(1);
    left.next('a');
    scheduler.advanceTimeBy(3);
    right.next(2);
    left.next('b');
    scheduler.advanceTimeBy(2);
    right.next(3);
    right.error(boom);
    seen.assertError(boom).values[0].assertResult(1, 2);
    seen.values[1].assertFailure(boom, 2, 3);
    expect([left.active, scheduler.pendingTasks]).toEqual([0, 0]);
  });

  test('after a cancel, the streams run until the last window ends', () => {
    const { scheduler, lasting, left, right } = setUp();
    const windows = pipe(
      left.source,
      groupJoin(right.source, lasting(4), empty, (_, window) => window),
    );
    const seen = pipe(
      windows,
      take(1),
      flatMap((window) => window),
      testSubscribe(),
    );
    left.next('a', 'b');
    right.next(1);
    scheduler.advanceTimeBy(4);
    seen.assertResult(1);
    expect([left.active, right.active]).toEqual([0, 0]);
  });
});
