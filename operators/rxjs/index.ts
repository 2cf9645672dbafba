export { toObservable } from './to-observable.js';
export { viaFlowable, type ViaFlowable } from './via-flowable.js';
