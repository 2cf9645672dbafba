import { animationFrameScheduler, asyncScheduler, microtaskScheduler, trampolineScheduler } from '../../index.js';
import type { Scheduler } from '../../index.js';
import { TestScheduler } from '../../src/testing/index.js';
import { takeUnhandled } from '../support/reported.js';
import { wrong } from '../support/scenario-row.js';

interface Clock {
  scheduler: Scheduler;
  advance(ms: number): void;
  timers(): number;
}

const onFakeTimers = (scheduler: Scheduler) => (): Clock => ({
  scheduler,
  advance: (ms) => (jest.runAllTicks(), jest.advanceTimersByTime(ms)),
  timers: () => (jest.runAllTicks(), jest.getTimerCount()),
});

function onVirtualTime(): Clock {
  const scheduler = new TestScheduler();
  return { scheduler, advance: (ms) => scheduler.advanceTimeBy(ms), timers: () => scheduler.pendingTasks };
}

const DAY = 86_400_000;

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

// The last column is how late a task may run: without frames, the frame scheduler waits 16 ms for one.
describe.each([
  ['asyncScheduler', onFakeTimers(asyncScheduler), 0],
  ['microtaskScheduler', onFakeTimers(microtaskScheduler), 0],
  ['trampolineScheduler', onFakeTimers(trampolineScheduler), 0],
  ['animationFrameScheduler', onFakeTimers(animationFrameScheduler), 16],
  ['TestScheduler', onVirtualTime, 0],
])('%s', (_, makeClock, lag) => {
  describe.each(['itself', 'a worker'])('%s', (kind) => {
    function setUp() {
      const { scheduler, advance, timers } = makeClock();
      const host = kind === 'itself' ? scheduler : scheduler.createWorker();
      const start = host.now();
      const log: unknown[] = [];
      return { host, advance, timers, log, stamp: () => void log.push(host.now() - start - lag) };
    }

    test('runs tasks by time, and in order within a time', () => {
      const { host, advance, log } = setUp();
      const tasks = Object.entries({ e: 50, a: undefined, c: 20, b: 0, d: 20 }).map(([name, delay]) =>
        host.schedule(() => log.push(name), delay),
      );
      advance(99);
      expect([log.join(''), tasks.every((task) => task.isDisposed)]).toEqual(['abcde', true]);
    });

    test('runs a task on time, even past 2^31 ms, and never for Infinity', () => {
      const { host, advance, timers, log, stamp } = setUp();
      const delays = [1, 2 ** 31 - 1, 2 ** 31, 100 * DAY];
      for (const delay of [...delays, Infinity]) host.schedule(stamp, delay);
      advance(200 * DAY);
      expect([log, timers()]).toEqual([delays, 0]);
    });

    test('dispose removes the timer, also in the middle of a long wait', () => {
      const { host, advance, timers, log, stamp } = setUp();
      const long = host.schedule(stamp, 100 * DAY);
      host.schedule(stamp, 5).dispose();
      advance(50 * DAY);
      expect([timers(), long.isDisposed]).toEqual([1, false]);
      long.dispose();
      expect([timers(), log]).toEqual([0, []]);
    });

    test('a task can cancel one that is due with it', () => {
      const { host, advance, log } = setUp();
      host.schedule(() => {
        host.schedule(() => log.push('cancelled')).dispose();
        host.schedule(() => log.push('kept'));
      });
      advance(99);
      expect(log).toEqual(['kept']);
    });

    test('a task that throws is reported, and stops no other', () => {
      const { host, advance, log } = setUp();
      host.schedule(() => {
        host.schedule(() => log.push('scheduled by it'));
        throw 'boom';
      });
      host.schedule(() => log.push('later'), 50);
      advance(99);
      expect([log, takeUnhandled()]).toEqual([['scheduled by it', 'later'], ['boom']]);
    });

    test('a periodic task keeps its rate until it is disposed', () => {
      const { host, advance, timers, log, stamp } = setUp();
      const task = host.schedulePeriodic(stamp, 5, 100);
      advance(350);
      task.dispose();
      expect([log, timers()]).toEqual([[5, 105, 205, 305], 0]);
    });

    test('a fractional period does not drift', () => {
      const { host, advance, log, stamp } = setUp();
      const task = host.schedulePeriodic(stamp, 100 / 3, 100 / 3);
      advance(30_020);
      task.dispose();
      expect(log).toHaveLength(900);
    });

    test('a periodic task stops when it disposes itself or throws, and then says so', () => {
      const { host, advance, timers, log, stamp } = setUp();
      const disposing = host.schedulePeriodic(() => (stamp(), disposing.dispose()), 1, 100);
      const throwing = host.schedulePeriodic(
        () => {
          stamp();
          throw 'boom';
        },
        2,
        100,
      );
      advance(999);
      expect([log, timers(), takeUnhandled()]).toEqual([[1, 2], 0, ['boom']]);
      expect([disposing.isDisposed, throwing.isDisposed]).toEqual([true, true]);
    });

    test('bad arguments are refused by name', () => {
      const { host, stamp } = setUp();
      expect(() => host.schedule(wrong(1))).toThrow('schedule: task must be');
      for (const delay of [-1, NaN, '1'])
        expect(() => host.schedule(stamp, wrong(delay))).toThrow('schedule: delay must be');
      expect(() => host.schedulePeriodic(wrong(1), 1, 1)).toThrow('schedulePeriodic: task must be');
      expect(() => host.schedulePeriodic(stamp, -1, 1)).toThrow('schedulePeriodic: initialDelay must be');
      expect(() => host.schedulePeriodic(stamp, 1, wrong(undefined))).toThrow('schedulePeriodic: period must be');
    });
  });

  test("disposing a worker cancels its tasks and later ones, and no other worker's", () => {
    const { scheduler, advance, timers } = makeClock();
    const [worker, other, task, spared] = [scheduler.createWorker(), scheduler.createWorker(), jest.fn(), jest.fn()];
    const before = [worker.schedule(task, 5), worker.schedule(task, Infinity), worker.schedulePeriodic(task, 5, 5)];
    other.schedule(spared, 5);
    worker.dispose();
    const after = [worker.schedule(task), worker.schedulePeriodic(task, 0, 5)];
    expect([worker, ...before, ...after].map(({ isDisposed }) => isDisposed)).toEqual(Array(6).fill(true));
    expect(timers()).toBe(1);
    advance(99);
    expect([task.mock.calls.length, spared.mock.calls.length]).toEqual([0, 1]);
  });

  test('a periodic task can dispose its worker', () => {
    const { scheduler, advance, timers } = makeClock();
    const worker = scheduler.createWorker();
    const task = jest.fn(() => worker.dispose());
    worker.schedulePeriodic(task, 0, 5);
    advance(99);
    expect([task.mock.calls.length, timers()]).toEqual([1, 0]);
  });

  test('the clock ignores a change of the date', () => {
    const { scheduler, advance } = makeClock();
    const start = scheduler.now();
    jest.setSystemTime(Date.now() - DAY);
    advance(7);
    expect(scheduler.now() - start).toBe(7);
  });
});
