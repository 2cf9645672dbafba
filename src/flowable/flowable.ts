import type { Cardinality } from './cardinality.js';
import type { Disposable } from '../disposables/disposable.js';
import { FlowableIterator, type StreamIterator } from './iterator.js';
import { applyAll } from './pipe.js';
import type { PipeMethod } from './pipe-types.js';
import type { Observer, SignalOptions, Subscriber } from '../protocol/protocol.js';
import { nameOf, type Label } from '../stages/label.js';
import { attachByTrampoline } from '../stages/nesting.js';
import { NESTING_LIMIT, type Sink } from '../stages/stage.js';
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
  /** @internal What `attach` runs. A field, not a method, so that all Flowables have one shape. */
  readonly start: (sink: Sink<T>) => void;
  /** @internal What `start` reads through `this`, which saves the commonest streams a closure. */
  readonly data: unknown;
  /** @internal */
  readonly label: Label;
  /** @internal The source of the operator that made it. */
  readonly parent: Flowable<unknown> | undefined;
  /** @internal It is known to begin at a source that cannot be slowed, so a late subscriber would miss events. */
  readonly live: boolean;

  /** @internal */
  constructor(
    start: (this: Flowable<T>, sink: Sink<T>) => void,
    data?: unknown,
    label: Label = 'from',
    parent?: Flowable<unknown>,
    live = parent !== undefined && parent.live,
  ) {
    this.start = start;
    this.data = data;
    this.label = label;
    this.parent = parent;
    this.live = live;
  }

  /** @internal Starts the stream for a stage of a pipeline. */
  attach(sink: Sink<T>): void {
    sink.label = this.label;
    if (++sink.depth % NESTING_LIMIT === 0) attachByTrampoline(this, sink);
    else this.start(sink);
  }

  /** Subscribes with a subscriber that controls demand. What it throws cancels it and is reported as unhandled. */
  subscribe(subscriber: Subscriber<T>, options?: SignalOptions): Disposable;
  /** Subscribes with unbounded demand, and a callback for each kind of signal, as in RxJS. */
  subscribe(
    next: ((value: T) => void) | null | undefined,
    error: ((error: unknown) => void) | null | undefined,
    complete?: (() => void) | null,
  ): Disposable;
  /** Subscribes with unbounded demand. What `next` throws cancels the stream and goes to `error`. */
  subscribe(observer?: Observer<T> | ((value: T) => void), options?: SignalOptions): Disposable;
  subscribe(target?: unknown, second?: unknown, complete?: unknown): Disposable {
    const positional = typeof second === 'function' || second === null || complete !== undefined;
    if (!positional || (typeof target === 'object' && target)) {
      return subscribe(this, target, second as SignalOptions | undefined);
    }
    return subscribe(this, { next: target ?? undefined, error: second ?? undefined, complete: complete ?? undefined });
  }

  /** Reads the stream with `for await`, one item a request. Leaving the loop cancels it, and waits for its clean-up. */
  [Symbol.asyncIterator](): StreamIterator<T> {
    return new FlowableIterator(this) as never;
  }

  /** Lets RxJS and others read the stream. It is also under `Symbol.observable` where that exists. */
  '@@observable'(): this {
    return this;
  }

  /** Names its stages, as in `Flowable(range → map)`. `JSON.stringify` and Node's `console.log` give the same. */
  toString(): string {
    const names = [nameOf(this.label)];
    for (let source = this.parent; source; source = source.parent) names.push(nameOf(source.label));
    return `Flowable(${names.reverse().join(' → ')})`;
  }

  static {
    const prototype = this.prototype as unknown as Record<PropertyKey, unknown>;
    prototype[BRAND] = true;
    prototype.toJSON = prototype[Symbol.for('nodejs.util.inspect.custom')] = prototype.toString;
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
