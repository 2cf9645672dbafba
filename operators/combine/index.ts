export { concat, concatDelayError } from './concat.js';
export { merge, mergeDelayError } from './merge.js';
export { zip, type ZipOptions } from './zip.js';
