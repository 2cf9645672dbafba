export { count } from './count.js';
export { reduce, reduceWith } from './reduce.js';
export { toList } from './to-list.js';
