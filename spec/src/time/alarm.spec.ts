import { disposable } from '../../../index.js';
import { Alarm } from '../../../src/time/alarm.js';
import { TestScheduler } from '../../../src/testing/index.js';
import { takeUnhandled } from '../../support/reported.js';

function setUp(onRing: (alarm: Alarm) => void = () => {}) {
  const scheduler = new TestScheduler();
  const rings: number[] = [];
  const alarm: Alarm = new Alarm(scheduler, () => (rings.push(scheduler.now()), onRing(alarm)));
  return { scheduler, rings, alarm, timers: jest.spyOn(scheduler, 'schedule') };
}

test('rings once, and is pending until then', () => {
  const { scheduler, rings, alarm } = setUp();
  alarm.set(5);
  expect(alarm.pending).toBe(true);
  scheduler.advanceTimeBy(99);
  expect([rings, alarm.pending]).toEqual([[5], false]);
});

test('moving it later takes no timer for each move', () => {
  const { scheduler, rings, alarm, timers } = setUp();
  for (let i = 0; i < 50; i++, scheduler.advanceTimeBy(1)) alarm.set(100);
  scheduler.advanceTimeBy(999);
  expect([rings, timers.mock.calls.length]).toEqual([[149], 2]);
});

test('moving it earlier replaces the timer', () => {
  const { scheduler, rings, alarm } = setUp();
  alarm.set(100);
  alarm.set(10);
  expect(scheduler.pendingTasks).toBe(1);
  scheduler.advanceTimeBy(999);
  expect(rings).toEqual([10]);
});

test('clear removes the timer, and Infinity never rings', () => {
  const { scheduler, rings, alarm } = setUp();
  alarm.set(5);
  alarm.clear();
  alarm.set(Infinity);
  expect([scheduler.pendingTasks, alarm.pending]).toEqual([0, false]);
  alarm.set(5);
  alarm.set(Infinity);
  scheduler.advanceTimeBy(Infinity);
  expect(rings).toEqual([]);
});

test('a period does not drift when the task takes time, and skips the periods that it overruns', () => {
  const costs = [3, 25];
  const { scheduler, rings, alarm } = setUp(() => scheduler.advanceTimeBy(costs.shift() ?? 0));
  alarm.set(5, 10);
  scheduler.advanceTimeTo(55);
  expect(rings).toEqual([5, 15, 45, 55]);
});

test('a fractional period does not drift on a clock that counts from 1970', () => {
  const { scheduler, rings, alarm } = setUp();
  const start = 1.8e12;
  scheduler.advanceTimeTo(start);
  alarm.set(0.1, 0.1);
  scheduler.advanceTimeBy(1000.05);
  expect(rings).toHaveLength(10_000);
  expect(rings.at(-1)! - start).toBeCloseTo(1000, 2);
});

test.each<[string, (alarm: Alarm) => void, number[]]>([
  ['clears', (alarm) => alarm.clear(), [5]],
  ['sets', (alarm) => alarm.set(12), [5, 17, 29]],
  ['sets to Infinity', (alarm) => alarm.set(Infinity, 10), [5]],
])('a task that %s it overrides the period', (_, onRing, expected) => {
  const { scheduler, rings, alarm } = setUp(onRing);
  alarm.set(5, 10);
  scheduler.advanceTimeTo(30);
  expect(rings).toEqual(expected);
});

test('a task that throws ends the period', () => {
  const { scheduler, rings, alarm } = setUp(() => {
    throw 'boom';
  });
  alarm.set(5, 10);
  scheduler.advanceTimeTo(30);
  expect([rings, takeUnhandled()]).toEqual([[5], ['boom']]);
});

test('is safe with a scheduler that runs the task before it returns, or cannot cancel', () => {
  const waiting: (() => void)[] = [];
  const schedule = (task: () => void, delay = 0) => (delay === 0 ? task() : waiting.push(task), disposable());
  let rings = 0;
  const alarm: Alarm = new Alarm({ now: () => 0, schedule }, () => ++rings === 1 && alarm.set(5));
  alarm.set(0);
  expect([rings, alarm.pending, waiting.length]).toEqual([1, true, 1]);
  alarm.clear();
  waiting[0]();
  expect(rings).toBe(1);
});
