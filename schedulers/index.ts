export type { Scheduler, SchedulerOptions, SchedulerWorker } from '../src/time/scheduler.js';
export { animationFrameScheduler } from './animation-frame.js';
export { asyncScheduler } from './async.js';
export { microtaskScheduler } from './microtask.js';
export { trampolineScheduler } from './trampoline.js';
