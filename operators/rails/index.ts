export { eachRail, runOn } from './each-rail.js';
export { fromRails } from './from-rails.js';
export { ParallelFlowable, type RailOperator } from './parallel-flowable.js';
export { parallel, type ParallelOptions } from './parallel.js';
export { reduceRails } from './reduce-rails.js';
export { sequential, type SequentialOptions } from './sequential.js';
export { sortRails } from './sort-rails.js';
