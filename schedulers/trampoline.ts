import { inCurrentContext } from '../src/protocol/context.js';
import type { Action } from '../src/time/base-scheduler.js';
import type { Scheduler } from '../src/time/scheduler.js';
import { SpscLinkedArrayQueue } from '../src/queues/spsc-linked-array-queue.js';
import { HostScheduler } from './host.js';

const waiting = /* @__PURE__ */ new SpscLinkedArrayQueue<() => void>();
let running = false;

function bounce(action: Action): void {
  if (running) {
    // The loop may belong to another subscription.
    waiting.offer(inCurrentContext(() => action.run()));
    return;
  }
  running = true;
  action.run();
  while (!waiting.isEmpty()) waiting.poll()!();
  running = false;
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
