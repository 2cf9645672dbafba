export { checkpoint } from './checkpoint.js';
export { doAfterTerminate, doFinally } from './do-finally.js';
export { doOnDiscard } from './do-on-discard.js';
export { doAfterNext, doOnNext } from './do-on-next.js';
export { doOnComplete, doOnEach, doOnError, doOnTerminate } from './do-on-signal.js';
export { doOnCancel, doOnRequest, doOnSubscribe } from './do-on-subscription.js';
export { log, type LogOptions } from './log.js';
