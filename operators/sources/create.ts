import { reportUnlessAborted } from '../../src/disposables/abort.js';
import { checkFunction, invalidArgument } from '../../src/errors/arguments.js';
import { assemble } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { Outlet, type Overflow, type Producer } from '../../src/drains/outlet.js';
import { overflowOption, type OverflowOptions } from '../../src/drains/overflow.js';
import { COMPLETE, EMPTY } from '../../src/protocol/sentinels.js';
import { cleanUp } from '../../src/stages/cleanup.js';
import { NO_SINK, type Sink } from '../../src/stages/stage.js';

/** Clean-up code: a function, a Disposable or an RxJS subscription. */
export type Teardown = (() => unknown) | { dispose(): void } | { unsubscribe(): void };

/** What the producer of {@link create} signals through. Its methods may be called at any time. */
export interface Emitter<in T> {
  onNext(value: T): void;
  /** Fails the stream, after the items before it. Once disposed, the error goes to `onUndeliverableError`. */
  onError(error: unknown): void;
  onComplete(): void;
  /** Like `onError`, but once disposed it only returns false. */
  tryOnError(error: unknown): boolean;
  /** Holds a resource until the end, and releases the one set before. */
  setDisposable(resource: Teardown | undefined): void;
  /** The same slot as `setDisposable`, for a function. */
  setCancellable(cancel: (() => unknown) | undefined): void;
  /** Sets the function that hears of new demand. It is called at once with any that is unmet. */
  onRequest(listener: (n: number) => void): void;
  /** The stream has ended, overflowed or been cancelled. */
  readonly isDisposed: boolean;
  /** How many items can be sent without one having to wait. */
  readonly requested: number;
  /** Aborts when the emitter is disposed. */
  readonly signal: AbortSignal;
}

type Produce<T> = (emitter: Emitter<T>) => Teardown | void | PromiseLike<Teardown | void>;

/**
 * Makes a stream of a callback API. The producer runs for each subscriber and may return a teardown, which runs once:
 * on cancel, or before the terminal signal. If it returns a promise, whoever awaits the stream waits for that. What the
 * producer throws or rejects with fails the stream.
 *
 * The end does not wait for an async producer, whose teardown is known only once it returns. To have its clean-up run
 * in time, pass that to `emitter.setCancellable`.
 *
 * ```text
 * create(emitter => …)   -a--b-|
 * ```
 *
 * **Backpressure:** items beyond the demand go on to the first stage that waits, or follow the overflow options. A
 * producer that can pause should watch `emitter.requested` or `emitter.onRequest`; its items then wait here.
 *
 * @example
 * ```ts
 * import { create } from 'rxflume';
 *
 * create<string>((emitter) => {
 *   emitter.onNext('hello');
 *   emitter.onComplete();
 *   return () => console.log('teardown');
 * }).subscribe(console.log);
 * // hello
 * // teardown
 * ```
 */
export function create<T>(producer: Produce<T>, options?: OverflowOptions<T>): Flowable<T> {
  checkFunction('create', 'producer', producer);
  const overflow = overflowOption('create', options);
  return assemble<T>('create', (sink) => new CreateEmitter(sink, overflow).run(producer));
}

class CreateEmitter<T> implements Emitter<T> {
  private readonly out: Outlet<T>;
  private resource: Teardown | undefined = undefined;
  private teardown: Teardown | undefined = undefined;
  private listener: ((n: number) => void) | undefined = undefined;
  private controller: AbortController | undefined = undefined;
  /** While the producer runs, a terminal signal waits here for the teardown that it has yet to return. */
  private starting = true;
  private ending: unknown = EMPTY;
  /** The producer follows the demand, so it can be slowed. */
  private paced = false;
  private emitted = false;
  /** Where clean-up is announced; unset after it. */
  private sink: Sink<T> | undefined;

  constructor(sink: Sink<T>, overflow: Overflow<T>) {
    const producer: Producer = {
      onRequest: (n) => this.report(n),
      stop: () => this.stop(),
      liveSource: () => (overflow.live && this.emitted && !this.paced ? 'create' : undefined),
    };
    this.sink = sink;
    this.out = new Outlet(sink, 'create', producer, overflow);
  }

  get isDisposed(): boolean {
    return this.out.closed || this.ending !== EMPTY;
  }

  get requested(): number {
    this.paced = true;
    return this.isDisposed ? 0 : Math.max(0, this.out.credit);
  }

  get signal(): AbortSignal {
    this.controller ??= new AbortController();
    if (this.out.closed) this.controller.abort();
    return this.controller.signal;
  }

  run(producer: Produce<T>): void {
    this.out.open();
    try {
      if (!this.out.closed) this.keep(producer(this));
    } catch (error) {
      this.onError(error);
    }
    const signal = this.ending;
    this.starting = false;
    if (this.out.closed) this.sink = undefined;
    this.ending = EMPTY;
    if (signal === COMPLETE) this.onComplete();
    else if (signal !== EMPTY) this.onError(signal);
  }

  onNext(value: T): void {
    this.emitted = true;
    if (this.ending === EMPTY) this.out.onNext(value);
  }

  onError(error: unknown): void {
    if (!this.tryOnError(error)) reportUnlessAborted(error, this.controller?.signal);
  }

  onComplete(): void {
    this.tryOnError(COMPLETE);
  }

  tryOnError(error: unknown): boolean {
    if (this.isDisposed) return false;
    if (this.starting) this.ending = error;
    else this.out.onError(error);
    return true;
  }

  setDisposable(resource: Teardown | undefined): void {
    if (resource !== undefined && !cleanupOf(resource)) {
      throw invalidArgument('create', 'a resource', 'a function or a Disposable', resource);
    }
    const previous = this.resource;
    if (this.out.closed) return release(resource, this.sink);
    this.resource = resource;
    if (previous !== resource) release(previous, this.sink);
  }

  setCancellable(cancel: (() => unknown) | undefined): void {
    this.setDisposable(cancel);
  }

  onRequest(listener: (n: number) => void): void {
    checkFunction('create', 'the onRequest listener', listener);
    this.listener = listener;
    this.paced = true;
    this.out.reportAgain();
  }

  private keep(result: ReturnType<Produce<T>>): void {
    if (typeof (result as PromiseLike<void> | undefined)?.then === 'function') {
      (result as PromiseLike<Teardown | void>).then(
        (teardown) => this.keep(teardown),
        (error: unknown) => this.onError(error),
      );
    } else if (this.out.closed) release(result as Teardown | undefined, this.sink);
    else this.teardown = result as Teardown | undefined;
  }

  private report(n: number): void {
    try {
      if (!this.isDisposed) this.listener?.(n);
    } catch (error) {
      this.onError(error);
    }
  }

  private stop(): void {
    const { resource, teardown, sink } = this;
    this.resource = this.teardown = this.listener = undefined;
    // A producer that is still running has yet to return its teardown.
    if (!this.starting) this.sink = undefined;
    this.controller?.abort();
    release(resource, sink);
    if (teardown !== resource) release(teardown, sink);
  }
}

/** Anything else that a producer returns, such as the value of an arrow function's body, is not a teardown. */
function cleanupOf(teardown: Teardown | undefined): (() => unknown) | undefined {
  if (typeof teardown === 'function') return teardown;
  const { dispose, unsubscribe } = Object(teardown) as Record<string, (() => void) | undefined>;
  return [dispose, unsubscribe].find((method) => typeof method === 'function')?.bind(teardown);
}

function release(teardown: Teardown | undefined, sink: Sink<never> = NO_SINK): void {
  cleanUp(sink, () => cleanupOf(teardown)?.());
}
