import { reportUnlessAbortError } from '../../src/disposables/abort.js';
import { SubscriptionArbiter, type Plan } from '../../src/drains/arbiter.js';
import { checkFunction } from '../../src/errors/arguments.js';
import { assemble } from '../../src/flowable/assembly.js';
import { DelayedErrors } from '../../src/errors/delayed-errors.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { EMPTY, type Empty } from '../../src/protocol/sentinels.js';
import { cleanUp } from '../../src/stages/cleanup.js';
import type { Sink } from '../../src/stages/stage.js';
import { innerOf, type FlowableOf, type InnerInput } from './input.js';
import { whenSettled } from './promise.js';

/** How the stream of {@link using} ended. An error further downstream reaches it as a cancel. */
export type Ending =
  { readonly kind: 'complete' } | { readonly kind: 'error'; readonly error: unknown } | { readonly kind: 'cancel' };

/**
 * Acquires a resource for each subscriber, runs the stream that `use` makes of it, and releases it exactly once.
 * `acquire` and `release` may return promises. The terminal signal waits for the release, whose failure fails the
 * stream, as an `AggregateError` if the stream failed too. A cancel stops the stream and then starts the release, or
 * releases the resource when it arrives. Whoever awaits the stream waits for a release that has started, but not for a
 * resource that has yet to come. `release` also gets the {@link Ending}, so that it can commit or roll back.
 *
 * ```text
 * using(open, r => -a-b-|, close)   (open)-a-b-(close)|
 * ```
 *
 * **Backpressure:** that of the stream. The resource is acquired on subscription.
 *
 * @example
 * ```ts
 * import { using } from 'rxflume';
 *
 * using(
 *   async () => ({ rows: ['a'] }),
 *   (table) => table.rows,
 *   async () => console.log('closed'),
 * ).subscribe({ next: console.log, complete: () => console.log('done') });
 * // a
 * // closed
 * // done
 * ```
 */
export function using<R, I extends InnerInput>(
  acquire: () => R,
  use: (resource: Awaited<R>) => I,
  release: (resource: Awaited<R>, ending: Ending) => unknown,
): FlowableOf<I> {
  checkFunction('using', 'acquire', acquire);
  checkFunction('using', 'use', use);
  checkFunction('using', 'release', release);
  return assemble<never>('using', (sink) => subscribeUsing(sink, 'using', acquire, use, release));
}

/** One subscription to `using`, under any source's name. */
export function subscribeUsing<R>(
  sink: Sink<never>,
  name: string,
  acquire: () => unknown,
  use: (resource: R) => InnerInput,
  release: (resource: R, ending: Ending) => unknown,
): void {
  new UsingPlan(sink as Sink<unknown>, name, use, release).start(acquire);
}

export class UsingPlan<R> implements Plan<unknown> {
  private readonly arbiter: SubscriptionArbiter<unknown>;
  private readonly errors: DelayedErrors;
  private resource: R | Empty = EMPTY;
  private used = false;
  private ending: Ending = { kind: 'cancel' };
  /** The resource is being acquired or released. */
  private pending = true;

  constructor(
    sink: Sink<unknown>,
    private readonly name: string,
    private readonly use: (resource: R) => InnerInput,
    private readonly dispose: (resource: R, ending: Ending) => unknown,
  ) {
    this.arbiter = new SubscriptionArbiter(sink, this);
    this.errors = new DelayedErrors(name);
  }

  start(acquire: () => unknown): void {
    this.arbiter.open();
    if (!this.arbiter.done) this.waitFor(acquire, (resource) => (this.resource = resource as R));
  }

  advance(): Flowable<unknown> | undefined {
    const { resource, use } = this;
    if (this.pending) return;
    if (resource === EMPTY) return void this.arbiter.end(this.errors.take());
    if (!this.used) {
      this.used = true;
      try {
        return innerOf(this.name, use(resource));
      } catch (error) {
        this.innerError(error);
      }
    }
    if (this.ending.kind === 'cancel' && !this.arbiter.done) this.ending = { kind: 'complete' };
    this.giveBack();
  }

  innerError(error: unknown): void {
    if (this.arbiter.done) return reportUnlessAbortError(error);
    this.errors.add(error);
    this.ending = { kind: 'error', error };
  }

  release(): void {
    this.giveBack();
    this.errors.abandon();
  }

  private giveBack(): void {
    const { resource, dispose, ending, arbiter } = this;
    if (resource === EMPTY) return;
    this.resource = EMPTY;
    const sink = arbiter.downstream;
    // What was built on the resource, such as a cursor, closes first.
    const step = (): unknown => dispose(resource, ending);
    let finish: (() => void) | undefined;
    this.waitFor(arbiter.cleaning ? (): unknown => arbiter.cleaned().then(step) : step, undefined, () => finish?.());
    if (this.pending) cleanUp(sink, () => new Promise<void>((resolve) => (finish = resolve)));
  }

  /** Runs a step that may be asynchronous, and goes on when it has ended. */
  private waitFor(step: () => unknown, keep?: (result: unknown) => void, onEnd?: () => void): void {
    const resume = (): void => {
      this.pending = false;
      onEnd?.();
      if (this.arbiter.done) this.giveBack();
      else this.arbiter.drain();
    };
    const succeed = (result: unknown): void => {
      keep?.(result);
      resume();
    };
    const fail = (error: unknown): void => {
      this.innerError(error);
      resume();
    };
    this.pending = true;
    whenSettled(step, succeed, fail);
  }
}
