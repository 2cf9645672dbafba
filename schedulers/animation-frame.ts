import { inCurrentContext } from '../src/protocol/context.js';
import type { Action } from '../src/time/base-scheduler.js';
import type { Scheduler } from '../src/time/scheduler.js';
import { afterTimeout, HostScheduler } from './host.js';

const FRAME_MS = 16;

function nextFrame(action: Action): void {
  if (typeof requestAnimationFrame !== 'function') return afterTimeout(action, FRAME_MS);
  // A stand-in for frames, such as jsdom's, runs all of its callbacks from one timer.
  const frame = requestAnimationFrame(inCurrentContext(() => action.run()));
  action.unschedule = (): void => cancelAnimationFrame(frame);
}

/**
 * Runs each task just before the first repaint after it is due. Where there are no frames, it waits 16 ms.
 *
 * @example
 * ```ts
 * import { animationFrameScheduler, interval, pipe, take } from 'rxflume';
 *
 * pipe(interval(0, { scheduler: animationFrameScheduler }), take(2)).subscribe((n) => console.log('frame', n));
 * // frame 0
 * // frame 1
 * ```
 */
export const animationFrameScheduler: Scheduler = /* @__PURE__ */ new HostScheduler(nextFrame, nextFrame);
