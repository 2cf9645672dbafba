import { SubscriptionArbiter, type Plan } from '../../src/drains/arbiter.js';
import { checkBoolean, checkFunction, checkOptions } from '../../src/errors/arguments.js';
import { operator, type Untyped } from '../../src/flowable/assembly.js';
import { DelayedErrors } from '../../src/errors/delayed-errors.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { discard } from '../../src/stages/discard.js';
import type { Rule } from '../../src/stages/rule.js';
import { behavior, Stage, type Sink } from '../../src/stages/stage.js';
import type { InnerInput } from '../sources/input.js';
import { liveInner } from './literal.js';
import { acceptInner, arbitrated, failOuter } from './outer.js';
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
  readonly outer: Stage<SwitchPlan, never>;
  readonly arbiter: SubscriptionArbiter<unknown>;
  private next: Flowable<unknown> | undefined = undefined;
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

  run(inner: Flowable<unknown>): void {
    this.next = liveInner(inner, this.outer, this.arbiter.requested);
    this.arbiter.drain();
  }

  advance(): Flowable<unknown> | undefined {
    const next = this.next;
    this.next = undefined;
    if (next === undefined && this.outer.done) this.arbiter.end(this.errors.take());
    return next;
  }

  liveSource(): string | undefined {
    return this.outer.liveSource();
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

const outerBehavior = /* @__PURE__ */ behavior<SwitchPlan, never>({
  start(stage): void {
    stage.arg.arbiter.open();
    stage.request(Infinity);
  },
  onNext(value): void {
    if (this.done) return;
    const { arbiter, mapper } = this.arg;
    arbiter.giveUp();
    if (this.done) return discard(this, value);
    let result: unknown;
    try {
      result = mapper(value, this.index++);
    } catch (error) {
      return failOuter(this, value, error);
    }
    acceptInner(this, value, result);
  },
  error(stage, error): void {
    stage.arg.innerError(error);
    stage.arg.arbiter.drain();
  },
  complete: (stage) => stage.arg.arbiter.drain(),
});

export const switchMapRule: Rule = {
  name: 'switchMap',
  behavior: outerBehavior,
  callbacks: ({ arg }: Stage<SwitchPlan, never>) => [arg.mapper],
  item: () => '',
  flattening: /* @__PURE__ */ arbitrated(acceptInner),
};
