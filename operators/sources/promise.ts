import { reportUnlessAbortError } from '../../src/disposables/abort.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { DeferredScalarSubscription } from '../../src/stages/scalar.js';
import type { Sink } from '../../src/stages/stage.js';

/** A promise cannot forget a reaction, so cancelled ones are used again rather than left to pile up. */
const spare = /* @__PURE__ */ new WeakMap<object, Reaction[]>();

export function attachPromise<T>(this: Flowable<T>, sink: Sink<T>): void {
  const promise = this.data as PromiseLike<T>;
  const reaction = spare.get(promise)?.pop() ?? new Reaction(promise);
  sink.onSubscribe((reaction.scalar = new DeferredScalarSubscription(sink as Sink<unknown>, reaction)));
}

class Reaction {
  scalar: DeferredScalarSubscription<unknown> | undefined = undefined;

  constructor(private readonly promise: PromiseLike<unknown>) {
    Promise.resolve(promise).then(
      (value) => this.settle()?.resolve(value),
      (error: unknown) => {
        const scalar = this.settle();
        if (scalar) scalar.fail(error);
        else reportUnlessAbortError(error);
      },
    );
  }

  cancel(): void {
    // Other thenables may start their work anew at each `then`.
    if (this.scalar && this.promise instanceof Promise) {
      const reactions = spare.get(this.promise) ?? [];
      reactions.push(this);
      spare.set(this.promise, reactions);
    }
    this.scalar = undefined;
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
