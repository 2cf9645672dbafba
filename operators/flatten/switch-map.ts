import { SubscriptionArbiter, type Plan } from '../../src/drains/arbiter.js';
import { checkBoolean, checkFunction, checkOptions } from '../../src/errors/arguments.js';
import { operator, type Untyped } from '../../src/flowable/assembly.js';
import { DelayedErrors } from '../../src/errors/delayed-errors.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { discard } from '../../src/stages/discard.js';
import { behavior, Stage, type Sink } from '../../src/stages/stage.js';
import { innerOf, type InnerInput } from '../sources/input.js';
import { liveInner } from './literal.js';
import type { DelayErrorsOptions, FlatteningOperator, InnerMapper } from './types.js';

/**
 * Runs a stream for each item, and cancels the one before.
 *
 * ```text
 * source                     -a----b-------|
 * switchMap(x => x--x--x|)   -a--a-b--b--b-|
 * ```
 *
 * **Backpressure:** asks the source for everything, and passes demand to the running stream with no read-ahead.
 *
 * @example
 * ```ts
 * import { just, map, pipe, switchMap, timer } from 'rxflume';
 *
 * pipe(just('r', 'rx'), switchMap((query) => pipe(timer(10), map(() => query)))).subscribe(console.log); // rx
 * ```
 */
export function switchMap<T, I extends InnerInput>(
  mapper: (value: T, index: number) => I,
  options?: DelayErrorsOptions,
): FlatteningOperator<T, I> {
  return switching('switchMap', mapper as InnerMapper, options);
}

/** `switchMap` under another operator's name. */
export function switching(name: string, mapper: InnerMapper, options?: DelayErrorsOptions): Untyped {
  checkFunction(name, 'mapper', mapper);
  const { delayErrors = false } = checkOptions(name, options);
  checkBoolean(name, 'delayErrors', delayErrors);
  return operator(name, (source, downstream) =>
    source.attach(new SwitchPlan(downstream as Sink<unknown>, name, mapper, delayErrors).outer),
  );
}

class SwitchPlan implements Plan<unknown> {
  readonly outer: Stage<SwitchPlan>;
  readonly arbiter: SubscriptionArbiter<unknown>;
  next: Flowable<unknown> | undefined = undefined;
  private readonly errors: DelayedErrors;

  constructor(
    downstream: Sink<unknown>,
    readonly name: string,
    readonly mapper: InnerMapper,
    private readonly delayErrors: boolean,
  ) {
    this.outer = new Stage(downstream, outerBehavior, this as SwitchPlan);
    this.arbiter = new SubscriptionArbiter(downstream, this);
    this.errors = new DelayedErrors(name);
  }

  advance(): Flowable<unknown> | undefined {
    const next = this.next;
    this.next = undefined;
    if (next === undefined && this.outer.done) this.arbiter.end(this.errors.take());
    return next;
  }

  innerError(error: unknown): void {
    if (this.delayErrors && !this.arbiter.done) this.errors.add(error);
    else this.arbiter.fail(error);
  }

  release(): void {
    this.next = undefined;
    this.outer.cancel();
    this.errors.abandon();
  }
}

const outerBehavior = /* @__PURE__ */ behavior<SwitchPlan, unknown>({
  start(stage): void {
    stage.arg.arbiter.open();
    stage.request(Infinity);
  },
  onNext(value): void {
    if (this.done) return;
    const plan = this.arg;
    const { arbiter, mapper } = plan;
    arbiter.giveUp();
    if (this.done) return discard(this, value);
    try {
      plan.next = liveInner(innerOf(plan.name, mapper(value, this.index++)), this, arbiter.requested);
    } catch (error) {
      discard(this, value);
      this.upstream.cancel();
      return this.onError(error);
    }
    arbiter.drain();
  },
  error(stage, error): void {
    stage.arg.innerError(error);
    stage.arg.arbiter.drain();
  },
  complete: (stage) => stage.arg.arbiter.drain(),
});
