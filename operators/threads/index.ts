export { computation, ThreadPool, type ThreadPoolOptions } from '../../schedulers/threads/thread-pool.js';
export { mapOnThreads, type MapOnThreadsOptions } from './map-on-threads.js';
export { runOnThreads, type RunOnThreadsOptions } from './run-on-threads.js';
