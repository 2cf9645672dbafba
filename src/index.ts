export type {
  Cardinality,
  Completable,
  FilteringOperator,
  Least,
  MappingOperator,
  Maybe,
  Observable,
  Operator,
  Product,
  Single,
  Sum,
} from './flowable/cardinality.js';
export { CompositeDisposable, SerialDisposable } from './disposables/containers.js';
export { disposable, type Disposable } from './disposables/disposable.js';
export {
  MissingBackpressureError,
  NoSuchElementError,
  ProtocolViolationError,
  TimeoutError,
  TooManyElementsError,
} from './errors/errors.js';
export { Flowable, isFlowable } from './flowable/flowable.js';
export { Fusion, type FusionMode, type QueueSubscription } from './protocol/fusion.js';
export type { Hooks } from './protocol/hooks.js';
export type { StreamIterator } from './flowable/iterator.js';
export { lift, type OperatorSubscriber } from './flowable/lift.js';
export type { OverflowOptions } from './drains/overflow.js';
export { compose, pipe } from './flowable/pipe.js';
export type { Observer, Publisher, SignalOptions, Subscriber, Subscription } from './protocol/protocol.js';
export { resetHooks, setHooks } from './flowable/set-hooks.js';
