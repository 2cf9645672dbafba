import {
  interval,
  intervalRange,
  MissingBackpressureError,
  pipe,
  take,
  timer,
  trampolineScheduler,
} from '../../../index.js';
import { marbles, TestScheduler, TestSubscriber, testSubscribe } from '../../../src/testing/index.js';
import { wrong } from '../../support/scenario-row.js';

const DIGITS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
const DAY = 86_400_000;

afterEach(() => jest.useRealTimers());

describe('timer', () => {
  test('counts from each subscription, and holds its item for demand', () =>
    marbles(({ expectFlow }) => {
      const source = timer(3);
      expectFlow(source).toBe('---(0|)', DIGITS);
      expectFlow(source, '--^').toBe('-----(0|)', DIGITS);
      expectFlow(source, { demand: '------1' }).toBe('------(0|)', DIGITS);
      expectFlow(timer(Infinity)).toBe('-');
    }));

  test('fires at a date, or at once when that has passed', () =>
    marbles(({ expectFlow }) => {
      expectFlow(timer(new Date(5)), '--^').toBe('-----(0|)', DIGITS);
      expectFlow(timer(new Date(5)), '-------^').toBe('-------(0|)', DIGITS);
    }));

  test('follows fake timers and their date, past 2^31 ms', () => {
    jest.useFakeTimers({ now: new Date('2030-01-01') });
    const probes = [40 * DAY, new Date('2030-02-10')].map((due) => pipe(timer(due), testSubscribe()));
    jest.advanceTimersByTime(40 * DAY - 1);
    probes.forEach((probe) => probe.assertNoValues());
    jest.advanceTimersByTime(1);
    probes.forEach((probe) => probe.assertResult(0));
  });

  test('is asynchronous even for 0', async () => {
    (await pipe(timer(0), testSubscribe()).assertNoValues().awaitDone()).assertResult(0);
  });
});

describe('interval', () => {
  test('ticks after a period, or after the initial delay', () =>
    marbles(({ expectFlow }) => {
      expectFlow(interval(3), '^-------!').toBe('---0--1-', DIGITS);
      expectFlow(interval(3, { initialDelay: 0 }), '^-------!').toBe('0--1--2-', DIGITS);
      expectFlow(interval(Infinity, { initialDelay: 1 })).toBe('-0', DIGITS);
    }));

  test('ticks beyond the demand follow the overflow options', () =>
    marbles(({ expectFlow }) => {
      const slow = { demand: '1------1-1', subscription: '^---------!' };
      expectFlow(interval(2), slow).toBe('--0----1-2', DIGITS);
      expectFlow(interval(2, { overflow: 'latest' }), slow).toBe('--0----2-3', DIGITS);
      expectFlow(interval(2, { overflow: 'drop' }), slow).toBe('--0-----3-', DIGITS);
    }));

  test('stops its clock on overflow, and fails by name after the buffer', () => {
    const scheduler = new TestScheduler();
    const probe = pipe(interval(1, { scheduler, capacity: 2 }), testSubscribe(0));
    scheduler.advanceTimeBy(3);
    expect(scheduler.pendingTasks).toBe(0);
    probe
      .assertNoErrors()
      .requestMore(2)
      .assertFailure(MissingBackpressureError, 0, 1)
      .assertError(/^interval: /);
  });

  test('does not drift under a consumer that takes time', () => {
    const scheduler = new TestScheduler();
    const times: number[] = [];
    pipe(interval(10, { scheduler }), take(3)).subscribe(
      () => (times.push(scheduler.now()), scheduler.advanceTimeBy(4)),
    );
    scheduler.advanceTimeBy(99);
    expect(times).toEqual([10, 20, 30]);
  });

  test('on the trampoline runs at constant depth, and can be cancelled', () => {
    pipe(interval(0, { scheduler: trampolineScheduler }), take(1e5), testSubscribe())
      .assertValueCount(1e5)
      .assertComplete();
  });
});

test('intervalRange completes with its last item, and with none at once', () =>
  marbles(({ expectFlow }) => {
    expectFlow(intervalRange(5, 2, 3)).toBe('---5--(6|)', DIGITS);
    expectFlow(intervalRange(5, 2, 3, { initialDelay: 1 }), { demand: '1-------1' }).toBe('-5------(6|)', DIGITS);
    expectFlow(intervalRange(5, 0, 3), { demand: '' }).toBe('|');
  }));

test('a cancel leaves no timer, even from onSubscribe', () => {
  const scheduler = new TestScheduler();
  for (const source of [timer(5, { scheduler }), interval(5, { scheduler }), intervalRange(0, 2, 5, { scheduler })]) {
    source.subscribe().dispose();
    source.subscribe(new TestSubscriber().cancel());
  }
  expect(scheduler.pendingTasks).toBe(0);
});

test('a bare scheduler in place of the options is refused', () => {
  expect(() => interval(1, wrong(new TestScheduler()))).toThrow('interval: options must be { scheduler }');
});
