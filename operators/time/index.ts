export { observeOn, type PrefetchOptions } from './observe-on.js';
export { subscribeOn } from './subscribe-on.js';
