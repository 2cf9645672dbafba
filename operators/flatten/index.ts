export { concatMap, type ConcatMapOptions } from './concat-map.js';
export { flatMap, type FlatMapOptions } from './flat-map.js';
export { switchMap } from './switch-map.js';
export type { DelayErrorsOptions, FlatteningOperator } from './types.js';
