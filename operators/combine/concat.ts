import { SubscriptionArbiter, type Plan } from '../../src/drains/arbiter.js';
import { assemble } from '../../src/flowable/assembly.js';
import { DelayedErrors } from '../../src/errors/delayed-errors.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import type { Sink } from '../../src/stages/stage.js';
import { liveInner } from '../flatten/literal.js';
import type { Input } from '../sources/input.js';
import { inputsOf, isLive } from './inputs.js';
import type { Joined } from './types.js';

/**
 * Runs its inputs one after another. Nested calls are opened up, so folding it in a loop keeps the stack flat.
 *
 * ```text
 * a              -1-2-|
 * b                   -x-|
 * concat(a, b)   -1-2--x-|
 * ```
 *
 * **Backpressure:** passes demand to the running input, and carries what is left to the next. No read-ahead.
 *
 * @example
 * ```ts
 * import { concat, timer } from 'rxflume';
 *
 * concat(timer(10), ['then']).subscribe(console.log);
 * // 0
 * // then
 * ```
 */
export function concat<A extends readonly Input[]>(...inputs: A): Joined<A> {
  return concatSources('concat', inputsOf('concat', inputs), false);
}

/**
 * Like {@link concat}, but goes on after an error and fails at the end. Several errors arrive as one `AggregateError`.
 *
 * ```text
 * a                        -1-#
 * b                           -x-|
 * concatDelayError(a, b)   -1--x-#
 * ```
 *
 * **Backpressure:** passes demand to the running input, and carries what is left to the next. No read-ahead.
 *
 * @example
 * ```ts
 * import { concatDelayError, just, throwError } from 'rxflume';
 *
 * concatDelayError(throwError(() => 'boom'), just(1)).subscribe({ next: console.log, error: console.log });
 * // 1
 * // boom
 * ```
 */
export function concatDelayError<A extends readonly Input[]>(...inputs: A): Joined<A> {
  return concatSources('concatDelayError', inputsOf('concatDelayError', inputs), true);
}

interface Sequence {
  readonly name: string;
  readonly sources: Flowable<unknown>[];
  readonly delayErrors: boolean;
  readonly mute: Mute | undefined;
}

/** Drops a stream's items. It applies to the first source of a sequence, and to all that is nested in that one. */
type Mute = (source: Flowable<unknown>) => Flowable<unknown>;

export function concatSources(
  name: string,
  sources: Flowable<unknown>[],
  delayErrors: boolean,
  parent?: Flowable<unknown>,
  mute?: Mute,
): Flowable<never, never> {
  return assemble<never>(name, attachSequence, { name, sources, delayErrors, mute }, parent, sources.some(isLive));
}

function attachSequence(this: Flowable<unknown>, downstream: Sink<never>): void {
  new SequencePlan(downstream as Sink<unknown>, this).arbiter.open();
}

class SequencePlan implements Plan<unknown> {
  readonly arbiter: SubscriptionArbiter<unknown>;
  /** The sources still to run, the next one last. */
  private readonly stack: Flowable<unknown>[];
  private readonly delayErrors: boolean;
  private readonly errors: DelayedErrors;
  /** While set, it applies to the sources from `mutedFrom` up in the stack. */
  private mute: Mute | undefined = undefined;
  private mutedFrom = 0;
  /** The name under which literal sources run live: a live one must not wait for demand to be subscribed to. */
  private readonly liveName: string | undefined;

  constructor(downstream: Sink<unknown>, root: Flowable<unknown>) {
    const { name, delayErrors } = root.data as Sequence;
    this.arbiter = new SubscriptionArbiter(downstream, this);
    this.stack = [root];
    this.liveName = root.live ? name : undefined;
    this.delayErrors = delayErrors;
    this.errors = new DelayedErrors(name);
  }

  advance(): Flowable<unknown> | undefined {
    const stack = this.stack;
    for (let next; (next = stack.pop());) {
      if (stack.length < this.mutedFrom) this.mute = undefined;
      const sequence = next.data as Sequence;
      if (next.start !== attachSequence || sequence.delayErrors !== this.delayErrors) return this.prepare(next);
      for (let i = sequence.sources.length - 1; i >= 0; i--) stack.push(sequence.sources[i]!);
      if (this.mute) continue;
      this.mute = sequence.mute;
      this.mutedFrom = stack.length - 1;
    }
    this.arbiter.end(this.errors.take());
  }

  paced(next?: Flowable<unknown>): boolean {
    return next !== undefined && !next.live;
  }

  liveSource(): string | undefined {
    return this.liveName;
  }

  innerError(error: unknown): void {
    if (this.delayErrors) this.errors.add(error);
    else this.arbiter.fail(error);
  }

  release(): void {
    this.errors.abandon();
  }

  private prepare(source: Flowable<unknown>): Flowable<unknown> {
    if (this.mute) return this.mute(source);
    const { arbiter, liveName } = this;
    return liveInner(source, liveName === undefined ? arbiter : this, arbiter.requested);
  }
}
