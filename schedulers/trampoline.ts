import type { Action } from '../src/time/base-scheduler.js';
import type { Scheduler } from '../src/time/scheduler.js';
import { SpscLinkedArrayQueue } from '../src/queues/spsc-linked-array-queue.js';
import { HostScheduler } from './host.js';

/** The running action stays at the head, so a queue that is not empty has a loop working on it. */
const actions = /* @__PURE__ */ new SpscLinkedArrayQueue<Action>();

function bounce(action: Action): void {
  actions.offer(action);
  if (actions.size > 1) return;
  for (; !actions.isEmpty(); actions.poll()) actions.peek()!.run();
}

/**
 * Runs a task at once or, from inside another of its tasks, right after that one. A delay uses a timer.
 *
 * @example
 * ```ts
 * import { trampolineScheduler } from 'rxflume';
 *
 * trampolineScheduler.schedule(() => {
 *   trampolineScheduler.schedule(() => console.log('inner'));
 *   console.log('outer');
 * });
 * // outer
 * // inner
 * ```
 */
export const trampolineScheduler: Scheduler = /* @__PURE__ */ new HostScheduler(bounce, bounce);
