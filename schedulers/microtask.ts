import type { Scheduler } from '../src/time/scheduler.js';
import { HostScheduler } from './host.js';

/**
 * Runs a task without a delay in a microtask: after the current code, before any I/O. A delay uses a timer.
 *
 * @example
 * ```ts
 * import { asyncScheduler, microtaskScheduler } from 'rxflume';
 *
 * asyncScheduler.schedule(() => console.log('macrotask'));
 * microtaskScheduler.schedule(() => console.log('microtask'));
 * // microtask
 * // macrotask
 * ```
 */
export const microtaskScheduler: Scheduler = /* @__PURE__ */ new HostScheduler((action) =>
  queueMicrotask(() => action.run()),
);
