import { SubscriptionArbiter, type Plan } from '../../src/drains/arbiter.js';
import { checkBoolean, checkCount, checkFunction, checkOptions } from '../../src/errors/arguments.js';
import { operator, type Untyped } from '../../src/flowable/assembly.js';
import { DelayedErrors } from '../../src/errors/delayed-errors.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { Inlet, type InletOwner } from '../../src/fusion/inlet.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import { discard } from '../../src/stages/discard.js';
import type { Rule } from '../../src/stages/rule.js';
import type { Sink } from '../../src/stages/stage.js';
import { innerOf, type InnerInput } from '../sources/input.js';
import { concatOuter, ConcatPlan, concatRule } from './concat-plan.js';
import { acceptInner, arbitrated } from './outer.js';
import type { DelayErrorsOptions, FlatteningOperator, InnerMapper } from './types.js';

/** The options of {@link concatMap}. */
export interface ConcatMapOptions extends DelayErrorsOptions {
  /** How many items are read ahead from the source; none by default. */
  prefetch?: number | undefined;
}

/**
 * Runs a stream for each item, one after another.
 *
 * ```text
 * source                  -a-b------|
 * concatMap(x => x--x|)   -a--ab--b-|
 * ```
 *
 * **Backpressure:** passes demand to the running stream. It takes the next item from the source only when that stream
 * has ended and there is demand left, so there is no read-ahead unless `prefetch` is set. While the source and the last
 * stream are both live, it goes on without demand.
 *
 * @example
 * ```ts
 * import { concatMap, just, map, pipe, timer } from 'rxflume';
 *
 * pipe(just(30, 10), concatMap((ms) => pipe(timer(ms), map(() => ms)))).subscribe(console.log);
 * // 30
 * // 10
 * ```
 */
export function concatMap<T, I extends InnerInput>(
  mapper: (value: T, index: number) => I,
  options?: ConcatMapOptions,
): FlatteningOperator<T, I> {
  return concatenating('concatMap', mapper as InnerMapper, options);
}

/** `concatMap` under another operator's name. */
export function concatenating(name: string, mapper: InnerMapper, options?: ConcatMapOptions): Untyped {
  checkFunction(name, 'mapper', mapper);
  const { prefetch = 0, delayErrors = false } = checkOptions(name, options);
  checkCount(name, 'prefetch', prefetch);
  checkBoolean(name, 'delayErrors', delayErrors);
  if (prefetch === 0) {
    return operator(name, (source, downstream) => {
      const { arbiter, outer } = new ConcatPlan(downstream as Sink<unknown>, mapping, name, mapper, delayErrors);
      arbiter.open();
      if (!arbiter.done) source.attach(outer);
    });
  }
  return operator(name, (source, downstream) => {
    const plan = new PrefetchingPlan(downstream as Sink<unknown>, name, mapper, prefetch, delayErrors);
    plan.arbiter.open();
    plan.inlet.connect(source);
  });
}

const mapping = /* @__PURE__ */ concatOuter(acceptInner);

export const concatMapRule: Rule = /* @__PURE__ */ concatRule(
  'concatMap',
  mapping,
  /* @__PURE__ */ arbitrated(acceptInner),
);

/** With a prefetch, items wait in an inlet, and a stream starts even before there is demand for it. */
export class PrefetchingPlan implements Plan<unknown>, InletOwner {
  readonly arbiter: SubscriptionArbiter<unknown>;
  readonly inlet: Inlet<unknown>;
  private readonly errors: DelayedErrors;
  private index = 0;
  private sourceFailed = false;

  constructor(
    downstream: Sink<unknown>,
    private readonly name: string,
    private readonly mapper: InnerMapper,
    prefetch: number,
    private readonly delayErrors: boolean,
  ) {
    this.arbiter = new SubscriptionArbiter(downstream, this);
    this.inlet = new Inlet(downstream, this, prefetch);
    this.errors = new DelayedErrors(name);
  }

  advance(): Flowable<unknown> | undefined {
    const { arbiter, inlet, mapper } = this;
    // The mapper may start work of its own, so it too waits for the clean-up of the stream before.
    const value = arbiter.requested >= 0 && !arbiter.cleaning ? inlet.poll() : EMPTY;
    if (arbiter.done) return value === EMPTY ? undefined : void discard(inlet.sink, value);
    if (value !== EMPTY) {
      try {
        return innerOf(this.name, mapper(value, this.index++));
      } catch (error) {
        if (arbiter.done) throw error;
        discard(inlet.sink, value);
        inlet.cancel();
        this.errors.add(error);
      }
    }
    if (inlet.finished) arbiter.end(this.errors.take());
    else this.waiting();
  }

  paced(): boolean {
    return !this.inlet.finished && this.inlet.liveSource() === undefined;
  }

  /** An item that came just before the source's error has had its turn; now the error cuts in. */
  waiting(): void {
    if (this.sourceFailed && !this.delayErrors) this.arbiter.end(this.errors.take());
  }

  wake(): void {
    if (!this.arbiter.active) this.arbiter.drain();
  }

  inletError(error: unknown): void {
    this.errors.add(error);
    this.sourceFailed = true;
    if (this.arbiter.active) this.waiting();
  }

  innerError(error: unknown): void {
    if (this.delayErrors) return this.errors.add(error);
    // A window or group fails with its source's error, which is then delivered and must not be reported too.
    this.errors.forget(error);
    this.arbiter.fail(error);
  }

  release(): void {
    this.inlet.cancel();
    this.errors.abandon();
  }
}
