import { reportUnlessAborted } from '../../src/disposables/abort.js';
import { checkFunction } from '../../src/errors/arguments.js';
import { assemble } from '../../src/flowable/assembly.js';
import type { Completable, Single } from '../../src/flowable/cardinality.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { discarderOf, type Discard } from '../../src/stages/discard.js';
import { completeEmpty, DeferredScalarSubscription } from '../../src/stages/scalar.js';
import { whenSettled } from './promise.js';

/** What {@link fromCallable} and {@link fromAction} pass to their function. */
export interface CallContext {
  /** Aborts when the subscriber cancels before the call has ended. */
  readonly signal: AbortSignal;
}

/**
 * Calls a function for each subscriber, and emits its result, awaited if it is a promise.
 *
 * ```text
 * fromCallable(async () => a)   ---(a|)
 * ```
 *
 * **Backpressure:** makes the call on subscription, and holds the result until it is requested.
 *
 * @example
 * ```ts
 * import { fromCallable } from 'rxflume';
 *
 * fromCallable(async ({ signal }) => `aborted: ${signal.aborted}`).subscribe(console.log); // aborted: false
 * ```
 */
export function fromCallable<R>(callable: (context: CallContext) => R): Single<Awaited<R>> {
  checkFunction('fromCallable', 'callable', callable);
  return calling('fromCallable', callable, true);
}

/**
 * Calls a function for each subscriber, and completes when it returns, or when the promise that it returns resolves.
 *
 * ```text
 * fromAction(async () => {})   ---|
 * ```
 *
 * **Backpressure:** makes the call on subscription, and needs no demand.
 *
 * @example
 * ```ts
 * import { fromAction } from 'rxflume';
 *
 * fromAction(() => console.log('saving')).subscribe({ complete: () => console.log('saved') });
 * // saving
 * // saved
 * ```
 */
export function fromAction(action: (context: CallContext) => unknown): Completable {
  checkFunction('fromAction', 'action', action);
  return calling('fromAction', action, false);
}

function calling(name: string, call: (context: CallContext) => unknown, emits: boolean): Flowable<never, never> {
  return assemble<never>(name, (sink) => {
    const work = new Abortable();
    let discard: Discard | undefined;
    let scalar: DeferredScalarSubscription<never> | undefined = new DeferredScalarSubscription(sink, {
      cancel(): void {
        if (scalar && emits) discard = discarderOf(scalar.downstream);
        // A call that never settles must not hold the subscriber.
        scalar = undefined;
        work.cancel();
      },
    });
    const succeed = (value: unknown): void => {
      work.finish();
      if (!scalar) discard?.(value);
      else if (emits) scalar.resolve(value as never);
      else completeEmpty(scalar);
    };
    const fail = (error: unknown): void => {
      work.finish();
      if (scalar) scalar.fail(error);
      else reportUnlessAborted(error, work.signal);
    };
    sink.onSubscribe(scalar);
    if (scalar) whenSettled(() => call(work), succeed, fail);
  });
}

/** A signal for work that may be cancelled. A controller is costly, so it is made only when the signal is read. */
export class Abortable implements CallContext {
  private controller: AbortController | undefined = undefined;
  private state: 'running' | 'finished' | 'cancelled' = 'running';

  get signal(): AbortSignal {
    this.controller ??= new AbortController();
    if (this.state === 'cancelled') this.controller.abort();
    return this.controller.signal;
  }

  /** From here on, `cancel` does nothing. */
  finish(): void {
    if (this.state === 'running') this.state = 'finished';
  }

  cancel(): void {
    if (this.state !== 'running') return;
    this.state = 'cancelled';
    this.controller?.abort();
  }
}
