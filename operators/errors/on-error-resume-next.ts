import { checkFunction } from '../../src/errors/arguments.js';
import { reportUndeliverable } from '../../src/errors/report.js';
import { assemble, checkSource } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import type { Sink } from '../../src/stages/stage.js';
import { innerOf, type CardinalityOf, type InnerInput, type ValueOf } from '../sources/input.js';
import { SerialPlan } from './serial-plan.js';
import type { RecoveringOperator } from './types.js';

/**
 * When the source fails, goes on with the stream that `fallback` returns. As in a `catch` block, what `fallback` throws
 * takes the error's place. A fallback that itself ends in `onErrorResumeNext` can recur for ever on a flat stack.
 *
 * ```text
 * source                           -a-#
 * onErrorResumeNext(() => -x-|)    -a--x-|
 * ```
 *
 * **Backpressure:** passes demand on, and carries what is left to the fallback. No read-ahead.
 *
 * @example
 * ```ts
 * import { onErrorResumeNext, pipe, throwError } from 'rxflume';
 *
 * pipe(throwError(() => 'offline'), onErrorResumeNext((error) => [error, 'cached'])).subscribe(console.log);
 * // offline
 * // cached
 * ```
 */
export function onErrorResumeNext<I extends InnerInput>(
  fallback: (error: unknown) => I,
): RecoveringOperator<ValueOf<I>, CardinalityOf<I>> {
  checkFunction(NAME, 'fallback', fallback);
  return (input) => {
    const source = checkSource(NAME, input);
    return assemble<never>(NAME, attachGuarded, { source, fallback }, source);
  };
}

const NAME = 'onErrorResumeNext';

interface Guarded {
  readonly source: Flowable<unknown>;
  readonly fallback: (error: unknown) => InnerInput;
}

function attachGuarded(this: Flowable<unknown>, downstream: Sink<never>): void {
  new Resume(downstream as Sink<unknown>, this.data as Guarded).open();
}

class Resume extends SerialPlan<unknown> {
  constructor(
    downstream: Sink<unknown>,
    /** The running source with its fallback, if it has one. */
    private guarded: Guarded | undefined,
  ) {
    super(downstream);
  }

  protected start(): void {
    this.run(this.guarded!.source);
  }

  protected override failed(error: unknown): void {
    const fallback = this.guarded?.fallback;
    if (fallback === undefined) return this.arbiter.fail(error);
    // The fallback may start work of its own, so it too waits for the failed source's clean-up.
    if (this.arbiter.cleaning) return void this.arbiter.cleaned().then(() => this.resume(error));
    const next = innerOf(NAME, fallback(error));
    this.guarded = next.start === attachGuarded ? (next.data as Guarded) : undefined;
    this.run(this.guarded?.source ?? next);
  }

  private resume(error: unknown): void {
    if (this.arbiter.done) reportUndeliverable(error);
    else this.arbiter.innerError(error);
  }
}
