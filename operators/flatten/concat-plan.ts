import { SubscriptionArbiter, type Plan } from '../../src/drains/arbiter.js';
import { DelayedErrors } from '../../src/errors/delayed-errors.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import type { FlatteningRule, Rule } from '../../src/stages/rule.js';
import { behavior, Stage, type Behavior, type Receipt, type Sink } from '../../src/stages/stage.js';
import { liveInner } from './literal.js';
import { failOuter, type Flattener } from './outer.js';
import type { InnerMapper } from './types.js';

export type ConcatOuter<P = ConcatPlan> = Stage<P, never>;

/** Runs a stream for one item at a time, and asks for an item only when its stream can start at once. */
export class ConcatPlan implements Plan<unknown>, Flattener {
  readonly arbiter: SubscriptionArbiter<unknown>;
  readonly outer: ConcatOuter;
  protected readonly errors: DelayedErrors;
  /** An item is on its way or being handled, or there is no source to ask yet. */
  protected asked = true;
  private next: Flowable<unknown> | undefined = undefined;

  constructor(
    downstream: Sink<unknown>,
    kind: Behavior<never, never>,
    readonly name: string,
    readonly mapper: InnerMapper,
    private readonly delayErrors: boolean,
  ) {
    this.arbiter = new SubscriptionArbiter(downstream, this);
    this.outer = new Stage(downstream, kind as unknown as Behavior<ConcatPlan, never>, this as ConcatPlan);
    this.errors = new DelayedErrors(name);
  }

  run(inner: Flowable<unknown>): Receipt {
    this.next = liveInner(inner, this.outer, this.arbiter.requested);
    this.arbiter.drain();
    return this.askAgain();
  }

  /** Ends the handling of an item. If the next is wanted at once, the receipt asks for it. */
  askAgain(): Receipt {
    if (!this.arbiter.active && this.wantsItem()) return this.outer.drop();
    this.asked = false;
  }

  started(): void {
    this.asked = false;
    this.arbiter.drain();
  }

  idle(): void {
    if (this.asked || this.outer.done || !this.wantsItem()) return;
    this.asked = true;
    this.outer.request(1);
  }

  advance(): Flowable<unknown> | undefined {
    const next = this.next;
    this.next = undefined;
    if (next === undefined && this.outer.done) this.arbiter.end(this.errors.take());
    return next;
  }

  paced(): boolean {
    return !this.outer.done && this.outer.liveSource() === undefined;
  }

  sourceError(error: unknown): void {
    this.errors.add(error);
    if (this.delayErrors) this.arbiter.drain();
    else this.arbiter.end(this.errors.take());
  }

  liveSource(): string | undefined {
    return this.outer.liveSource();
  }

  innerError(error: unknown): void {
    if (this.delayErrors) return this.errors.add(error);
    // A window or group fails with its source's error, which is then delivered and must not be reported too.
    this.errors.forget(error);
    this.arbiter.fail(error);
  }

  release(): void {
    this.next = undefined;
    this.outer.cancel();
    this.errors.abandon();
  }

  protected wantsItem(): boolean {
    const arbiter = this.arbiter;
    // The mapper may start work of its own, so it too waits for the clean-up of the stream before.
    if (arbiter.cleaning) return false;
    // While both the source and the inner streams are live, a late subscription would miss events.
    return arbiter.requested > 0 || (this.outer.index > 0 && arbiter.liveSource() !== undefined);
  }
}

/** The behavior of a {@link ConcatPlan}'s outer stage. Mark each call pure. */
export function concatOuter<P extends ConcatPlan>(
  accept: (outer: ConcatOuter<P>, value: unknown, result: unknown) => Receipt,
): Behavior<never, never> {
  return behavior<P, never>({
    conditional: true,
    transparent: false,
    start: (stage) => stage.arg.started(),
    onNext(value): Receipt {
      if (this.done) return;
      const mapper = this.arg.mapper;
      let result: unknown;
      try {
        result = mapper(value, this.index++);
      } catch (error) {
        return failOuter(this, value, error);
      }
      return accept(this, value, result);
    },
    error: (stage, error) => stage.arg.sourceError(error),
    complete: (stage) => stage.arg.arbiter.drain(),
  }) as unknown as Behavior<never, never>;
}

export function concatRule(name: string, kind: object, flattening: FlatteningRule): Rule {
  return {
    name,
    behavior: kind,
    callbacks: ({ arg }: ConcatOuter) => [arg.mapper],
    item: (step) => step.receipt(`${step.arg}.askAgain()`),
    flattening,
  };
}
