export { catchError, finalize, tap, type TapObserver } from './effects.js';
export { every, find, mergeMap, toArray } from './items.js';
export { forkJoin, of, race } from './sources.js';
export { debounceTime, throttleTime, type ThrottleTimeOptions } from './time.js';
