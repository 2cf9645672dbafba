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
} from './cardinality.js';
export { CompositeDisposable, SerialDisposable } from './containers.js';
export { disposable, type Disposable } from './disposable.js';
export {
  MissingBackpressureError,
  NoSuchElementError,
  ProtocolViolationError,
  TimeoutError,
  TooManyElementsError,
} from './errors.js';
export { Flowable, isFlowable } from './flowable.js';
export { Fusion, type FusionMode, type QueueSubscription } from './fusion.js';
export type { Hooks } from './hooks.js';
export { lift, type OperatorSubscriber } from './lift.js';
export type { OverflowOptions } from './overflow.js';
export { compose, pipe } from './pipe.js';
export type { Observer, Publisher, SignalOptions, Subscriber, Subscription } from './protocol.js';
export { resetHooks, setHooks } from './set-hooks.js';
