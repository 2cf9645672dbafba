import { animationFrameScheduler, asyncScheduler, microtaskScheduler, trampolineScheduler } from '../../index.js';
import type { Scheduler } from '../../index.js';

const run = (scheduler: Scheduler, delay = 0) => new Promise<void>((resolve) => scheduler.schedule(resolve, delay));

/** Gives the host other globals for the length of `body`. */
async function withGlobals(changes: Record<string, unknown>, body: () => unknown) {
  const before = Object.fromEntries(Object.keys(changes).map((name) => [name, globalThis[name]]));
  Object.assign(globalThis, changes);
  try {
    await body();
  } finally {
    Object.assign(globalThis, before);
  }
}

afterEach(() => jest.useRealTimers());

test('on the real event loop: trampoline at once, then microtask, then async', async () => {
  const log: string[] = [];
  asyncScheduler.schedule(() => log.push('async'));
  microtaskScheduler.schedule(() => log.push('microtask'));
  trampolineScheduler.schedule(() => log.push('trampoline'));
  log.push('caller');
  await run(asyncScheduler);
  expect(log).toEqual(['trampoline', 'caller', 'microtask', 'async']);
});

test('a real timer never runs its task before the clock says so', async () => {
  const waits = [0.3, 1, 1.5, 2, 3, 4].map(async (delay) => {
    const start = performance.now();
    await run(asyncScheduler, delay);
    return performance.now() - start >= delay - 1e-3;
  });
  expect(await Promise.all(waits)).not.toContain(false);
});

test('a busy periodic task on asyncScheduler lets timers run', async () => {
  let runs = 0;
  const task = asyncScheduler.schedulePeriodic(() => runs++, 0, 0);
  while (runs < 3) await new Promise((resolve) => setTimeout(resolve));
  task.dispose();
  expect(task.isDisposed).toBe(true);
});

test('asyncScheduler falls back on setTimeout', () => {
  jest.useFakeTimers();
  return withGlobals({ setImmediate: undefined }, () => {
    const task = jest.fn();
    asyncScheduler.schedule(task);
    asyncScheduler.schedule(task).dispose();
    expect(task).not.toHaveBeenCalled();
    jest.advanceTimersByTime(0);
    expect(task).toHaveBeenCalledTimes(1);
  });
});

test('the trampoline runs nested tasks in order, a million deep', () => {
  const log: string[] = [];
  trampolineScheduler.schedule(() => {
    trampolineScheduler.schedule(() => (trampolineScheduler.schedule(() => log.push('d')), log.push('b')));
    trampolineScheduler.schedule(() => log.push('c'));
    log.push('a');
  });
  let rounds = 0;
  const again = () => void (++rounds < 1e6 && trampolineScheduler.schedule(again));
  trampolineScheduler.schedule(again);
  expect([log.join(''), rounds]).toEqual(['abcd', 1e6]);
});

test('animationFrameScheduler waits out the delay, then for a frame, and cancels its frames', () => {
  jest.useFakeTimers();
  const frames = new Set<() => void>();
  const host = {
    requestAnimationFrame: (callback: () => void) => (frames.add(callback), callback),
    cancelAnimationFrame: (callback: () => void) => frames.delete(callback),
  };
  return withGlobals(host, () => {
    const task = jest.fn();
    animationFrameScheduler.schedule(task).dispose();
    animationFrameScheduler.schedule(task, 50);
    const cancelled = animationFrameScheduler.schedule(task, 50);
    expect(frames.size).toBe(0);
    jest.advanceTimersByTime(999);
    cancelled.dispose();
    expect([frames.size, task.mock.calls]).toEqual([1, []]);
    frames.forEach((frame) => frame());
    expect(task.mock.calls).toEqual([[]]);
  });
});
