import {
  MissingBackpressureError,
  pipe,
  range,
  setHooks,
  skipFor,
  skipLastFor,
  takeFor,
  takeLastFor,
  type Operator,
  type SchedulerOptions,
} from '../../../index.js';
import { TestScheduler, testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';

/** Subscribes at time 100; `at` then emits each time, counted from there, as an item at that time. */
function timeline(make: (options: SchedulerOptions) => Operator<number, number>, demand = Infinity) {
  const scheduler = new TestScheduler();
  const probe = manual<number>();
  const flow = pipe(probe.source, make({ scheduler }));
  const wait = (time: number) => scheduler.advanceTimeTo(100 + time);
  wait(0);
  const subscriber = pipe(flow, testSubscribe(demand));
  const at = (...times: number[]) =>
    times.forEach((time) => {
      wait(time);
      probe.next(time);
    });
  return { scheduler, probe, subscriber, wait, at };
}

describe('takeFor', () => {
  test('ends on time, with or without demand, and lets go', () => {
    const { at, wait, probe, subscriber, scheduler } = timeline((o) => takeFor(10, o), 2);
    at(0, 9);
    subscriber.assertNotComplete();
    wait(10);
    subscriber.assertResult(0, 9);
    expect([probe.requests, probe.active, scheduler.pendingTasks]).toEqual([[2], 0, 0]);
  });

  test('stops a synchronous source that gives the timer no turn', () => {
    const scheduler = new TestScheduler();
    let time = 0;
    scheduler.now = () => time;
    pipe(range(1, 1000), takeFor(25, { scheduler })).subscribe(() => (time += 10));
    expect([time, scheduler.pendingTasks]).toEqual([30, 0]);
  });
});

describe('skipFor', () => {
  test('opens on time, and the dropped items use no demand', () => {
    const { at, subscriber } = timeline((o) => skipFor(10, o), 2);
    at(0, 9, 10, 11, 12);
    subscriber.assertValues(10, 11);
  });

  test('takes the default scheduler of the moment of subscription', () => {
    const probe = manual();
    const flow = pipe(probe.source, skipFor(1e6));
    const scheduler = new TestScheduler();
    setHooks({ scheduler });
    const subscriber = pipe(flow, testSubscribe());
    probe.next('early');
    scheduler.advanceTimeBy(1e6);
    probe.next('late');
    subscriber.assertValues('late');
  });
});

describe('takeLastFor', () => {
  test('measures age at completion, and holds the items for a slow subscriber', () => {
    const { at, wait, probe, subscriber } = timeline((o) => takeLastFor(10, o), 0);
    at(0, 9, 10, 15);
    wait(20);
    probe.complete();
    wait(1000);
    subscriber.requestMore(1).assertValues(10).assertNotComplete().requestMore(1).assertResult(10, 15);
  });

  test.each([
    [Infinity, 2, [2, 3]],
    [Infinity, 0, []],
    [0, Infinity, [3]],
  ])('for %d ms and %d items', (duration, count, expected) => {
    const { at, probe, subscriber } = timeline((o) => takeLastFor(duration, { ...o, count }));
    at(1, 2, 3);
    probe.complete();
    subscriber.assertResult(...expected);
  });
});

describe('skipLastFor', () => {
  test('emits an old item at the next signal', () => {
    const { at, wait, probe, subscriber } = timeline((o) => skipLastFor(10, o));
    at(0, 9);
    subscriber.assertNoValues();
    at(10);
    subscriber.assertValues(0);
    wait(19);
    probe.complete();
    subscriber.assertResult(0, 9);
  });

  test('old items come before an error', () => {
    const { at, wait, probe, subscriber } = timeline((o) => skipLastFor(10, o), 0);
    at(0, 5);
    wait(12);
    probe.error('boom');
    subscriber.assertNoErrors().requestMore(1).assertFailure('boom', 0);
  });

  test('fails after delivering 1,000,000 items that waited', () => {
    const subscriber = pipe(range(0, Infinity), skipLastFor(0, { scheduler: new TestScheduler() }), testSubscribe(0));
    subscriber
      .requestMore(Infinity)
      .assertValueCount(1_000_000)
      .assertError(MissingBackpressureError)
      .assertError(/^skipLastFor:/);
  });
});
