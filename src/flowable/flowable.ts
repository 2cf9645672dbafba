import type { Cardinality } from './cardinality.js';
import type { Disposable } from '../disposables/disposable.js';
import { FlowableIterator, type StreamIterator } from './iterator.js';
import { applyAll } from './pipe.js';
import type { PipeMethod } from './pipe-types.js';
import type { Observer, SignalOptions, Subscriber } from '../protocol/protocol.js';
import type { Sink } from '../stages/stage.js';
import { subscribe } from './subscribe.js';

const BRAND = /* @__PURE__ */ Symbol.for('rxflume.flowable');

/**
 * A stream with backpressure: it emits no more items than its subscriber has requested. Sources such as `range` and
 * `from` make one, and operators are applied to it with `pipe`.
 *
 * @typeParam T The type of its items.
 * @typeParam C How many items it may have; see {@link Single}, {@link Maybe} and {@link Completable}.
 *
 * @example
 * ```ts
 * import { range } from 'rxflume';
 *
 * range(1, 1000).subscribe({
 *   onSubscribe: (subscription) => subscription.request(2),
 *   onNext: (value) => console.log(value),
 *   onError: console.error,
 *   onComplete() {},
 * });
 * // 1
 * // 2
 * ```
 */
export class Flowable<out T, out C extends Cardinality = Cardinality> {
  /** Carries the type parameters for the compiler. It is not there at run time. */
  declare readonly '~types'?: { readonly item: T; readonly cardinality: C };
  /** Applies operators from left to right, like the function {@link pipe}. */
  declare pipe: PipeMethod;
  /** @internal Starts the stream. A field, not a method, so that all Flowables have one shape. */
  readonly attach: (sink: Sink<T>) => void;
  /** @internal What `attach` reads through `this`, which saves the commonest streams a closure. */
  readonly data: unknown;

  /** @internal */
  constructor(attach: (this: Flowable<T>, sink: Sink<T>) => void, data?: unknown) {
    this.attach = attach;
    this.data = data;
  }

  /** Subscribes with a subscriber that controls demand. What it throws cancels it and is reported as unhandled. */
  subscribe(subscriber: Subscriber<T>, options?: SignalOptions): Disposable;
  /** Subscribes with unbounded demand. What `next` throws cancels the stream and goes to `error`. */
  subscribe(observer?: Observer<T> | ((value: T) => void), options?: SignalOptions): Disposable;
  subscribe(target?: unknown, options?: SignalOptions): Disposable {
    return subscribe(this, target, options);
  }

  /** Reads the stream with `for await`, one item a request. Leaving the loop cancels it. */
  [Symbol.asyncIterator](): StreamIterator<T> {
    return new FlowableIterator(this);
  }

  /** Lets RxJS and others read the stream. It is also under `Symbol.observable` where that exists. */
  '@@observable'(): this {
    return this;
  }

  static {
    const prototype = this.prototype as unknown as Record<PropertyKey, unknown>;
    prototype[BRAND] = true;
    prototype[(Symbol as { observable?: symbol }).observable ?? '@@observable'] = prototype['@@observable'];
    prototype.pipe = function (this: unknown, ...operators: unknown[]): unknown {
      return applyAll(this, operators);
    };
  }
}

/**
 * Tells whether a value is a Flowable, from this copy of the package or another.
 *
 * @example
 * ```ts
 * import { isFlowable, just } from 'rxflume';
 *
 * console.log(isFlowable(just(1)), isFlowable([1])); // true false
 * ```
 */
export function isFlowable(value: unknown): value is Flowable<unknown> {
  return (value as { [BRAND]?: boolean } | undefined)?.[BRAND] === true;
}
