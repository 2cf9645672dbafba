import { reportUnlessAbortError } from '../../src/disposables/abort.js';
import { Flowable } from '../../src/flowable/flowable.js';
import { inCurrentContext } from '../../src/protocol/context.js';
import { discarderOf, type Discard } from '../../src/stages/discard.js';
import { DeferredScalarSubscription } from '../../src/stages/scalar.js';
import type { Sink } from '../../src/stages/stage.js';

/** A promise cannot forget a reaction, so cancelled ones are used again rather than left to pile up. */
const spare = /* @__PURE__ */ new WeakMap<object, Reaction[]>();

/** The promises that were not subscribed to at once, and whether each is still waiting for that. */
const waiting = /* @__PURE__ */ new WeakMap<object, boolean>();

/** How long a rejection waits for a subscriber before it is reported. */
const LONGEST_WAIT = 1000;

/** The promise that was last made a stream, until it is subscribed to. Most are at once, and need no watching. */
let latest: PromiseLike<unknown> | undefined;
let checking = false;

/** The stream of a promise. It is already running, and may reject before it has a subscriber. */
export function promiseInput<T>(promise: PromiseLike<T>): Flowable<T> {
  watchLatest();
  latest = promise;
  if (!checking) {
    checking = true;
    // This still runs before the host looks for unhandled rejections.
    void Promise.resolve().then(() => {
      checking = false;
      watchLatest();
    });
  }
  return new Flowable<T>(attachPromise, promise);
}

function watchLatest(): void {
  const promise = latest;
  latest = undefined;
  // The name holds in any realm. Other thenables, and subclasses, may start their work at each `then`.
  if (promise?.constructor?.name !== 'Promise' || waiting.has(promise)) return;
  waiting.set(promise, true);
  promise.then(undefined, (error: unknown) => {
    if (waiting.get(promise)) setTimeout(() => waiting.get(promise) && reportUnlessAbortError(error), LONGEST_WAIT);
  });
}

function attachPromise(this: Flowable<unknown>, sink: Sink<never>): void {
  const promise = this.data as PromiseLike<unknown>;
  if (latest === promise) latest = undefined;
  if (waiting.has(promise)) waiting.set(promise, false);
  const reused = spare.get(promise)?.pop();
  // A reaction runs in the async context of the subscriber that made it.
  if (reused) reused.run = inCurrentContext(call);
  (reused ?? new Reaction(promise)).open(sink as Sink<unknown>);
}

function call(task: () => void): void {
  task();
}

export class Reaction {
  run = call;
  private scalar: DeferredScalarSubscription<unknown> | undefined = undefined;
  /** Takes the value if no subscriber is left for it. */
  private discard: Discard | undefined = undefined;

  constructor(private readonly promise: PromiseLike<unknown>) {
    Promise.resolve(promise).then(
      (value) => this.run(() => this.resolve(value)),
      (error: unknown) => this.run(() => this.fail(error)),
    );
  }

  open(sink: Sink<unknown>): void {
    this.scalar = new DeferredScalarSubscription(sink, this);
    sink.onSubscribe(this.scalar);
  }

  cancel(): void {
    const { scalar, promise } = this;
    if (!scalar) return;
    this.scalar = undefined;
    this.discard = discarderOf(scalar.downstream);
    if (!(promise instanceof Promise)) return;
    const reactions = spare.get(promise) ?? [];
    reactions.push(this);
    spare.set(promise, reactions);
  }

  private resolve(value: unknown): void {
    const scalar = this.settle();
    if (scalar) scalar.resolve(value);
    else this.discard?.(value);
  }

  private fail(error: unknown): void {
    const scalar = this.settle();
    if (scalar) scalar.fail(error);
    else reportUnlessAbortError(error);
  }

  private settle(): DeferredScalarSubscription<unknown> | undefined {
    const scalar = this.scalar;
    this.scalar = undefined;
    if (!scalar) spare.delete(this.promise);
    return scalar;
  }
}

/** Runs a function and passes on its outcome: at once, unless it returns a promise. */
export function whenSettled(
  run: () => unknown,
  succeed: (value: unknown) => void,
  fail: (error: unknown) => void,
): void {
  let result: unknown;
  try {
    result = run();
    if (typeof (result as Partial<PromiseLike<unknown>> | undefined)?.then === 'function') {
      return void Promise.resolve(result).then(succeed, fail);
    }
  } catch (error) {
    return fail(error);
  }
  succeed(result);
}
