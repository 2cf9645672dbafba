import { isMidTick } from '../src/time/mock-timers.js';
import type { Scheduler } from '../src/time/scheduler.js';
import { afterTimeout, HostScheduler } from './host.js';

interface Immediates {
  setImmediate?: (task: () => void) => unknown;
  clearImmediate?: (handle: unknown) => void;
}

/**
 * Runs each task in a macrotask, so that I/O and rendering get their turn. The default for everything timed.
 *
 * @example
 * ```ts
 * import { asyncScheduler } from 'rxflume';
 *
 * asyncScheduler.schedule(() => console.log('later'), 10);
 * console.log('now');
 * // now
 * // later
 * ```
 */
export const asyncScheduler: Scheduler = /* @__PURE__ */ new HostScheduler((action) => {
  const { setImmediate, clearImmediate } = globalThis as Immediates;
  if (!setImmediate || isMidTick()) return afterTimeout(action, 0);
  const handle = setImmediate(() => action.run());
  action.unschedule = (): void => clearImmediate?.(handle);
});
