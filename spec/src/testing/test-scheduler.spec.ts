import fc from 'fast-check';
import { TestScheduler } from '../../../src/testing/index.js';

test('starts at 0, and moves only when told to', () => {
  const scheduler = new TestScheduler();
  const log: number[] = [];
  for (const delay of [0, 5, 10]) scheduler.schedule(() => log.push(scheduler.now()), delay);
  expect([log, scheduler.now(), scheduler.pendingTasks]).toEqual([[], 0, 3]);
  scheduler.triggerActions();
  expect(log).toEqual([0]);
  scheduler.advanceTimeBy(7);
  expect([log, scheduler.now()]).toEqual([[0, 5], 7]);
  scheduler.advanceTimeTo(Infinity);
  expect([log, scheduler.now(), scheduler.pendingTasks]).toEqual([[0, 5, 10], 10, 0]);
});

test('runs what is not cancelled in the order of a stable sort', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(9), fc.boolean()), { maxLength: 60, size: 'max' }), (tasks) => {
      const scheduler = new TestScheduler();
      const ran: unknown[] = [];
      const handles = tasks.map(([delay], i) => scheduler.schedule(() => ran.push(i), delay));
      handles.forEach((handle, i) => tasks[i][1] || handle.dispose());
      const kept = [...tasks.keys()].filter((i) => tasks[i][1]);
      expect(scheduler.pendingTasks).toBe(kept.length);
      scheduler.advanceTimeBy(9);
      expect(ran).toEqual(kept.sort((a, b) => tasks[a][0] - tasks[b][0]));
    }),
    { seed: 1 },
  );
});

test('the async forms let promises settle between tasks, under fake timers too', async () => {
  jest.useFakeTimers();
  const scheduler = new TestScheduler();
  const log: number[] = [];
  void (async () => {
    for (const delay of [0, 10, 10, 10]) {
      await Promise.resolve();
      await new Promise<void>((resolve) => scheduler.schedule(resolve, delay));
      log.push(scheduler.now());
    }
  })();
  await scheduler.triggerActionsAsync();
  expect(log).toEqual([0]);
  await scheduler.advanceTimeByAsync(25);
  expect([log, scheduler.now()]).toEqual([[0, 10, 20], 25]);
  await scheduler.advanceTimeToAsync(30);
  expect(log).toEqual([0, 10, 20, 30]);
  jest.useRealTimers();
});

test('time does not go back', async () => {
  const scheduler = new TestScheduler();
  scheduler.schedule(() => scheduler.advanceTimeBy(20), 1);
  scheduler.advanceTimeBy(5);
  expect(scheduler.now()).toBe(21);
  expect(() => scheduler.advanceTimeTo(20)).toThrow('advanceTimeTo: time must be at least the current time, 21');
  expect(() => scheduler.advanceTimeBy(-1)).toThrow('advanceTimeBy: ms must be');
  await expect(scheduler.advanceTimeToAsync(NaN)).rejects.toThrow('advanceTimeToAsync: time must be');
});
