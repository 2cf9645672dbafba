import { checkFunction, invalidArgument } from '../../src/errors/arguments.js';
import { operator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { Flowable } from '../../src/flowable/flowable.js';
import { discard } from '../../src/stages/discard.js';
import type { Rule } from '../../src/stages/rule.js';
import { attachSlice } from '../../src/stages/slice.js';
import type { Receipt, Sink } from '../../src/stages/stage.js';
import { attachIterable } from '../sources/iterable.js';
import { concatOuter, ConcatPlan, concatRule, type ConcatOuter } from './concat-plan.js';
import { arbitrated, failOuter } from './outer.js';
import type { InnerMapper } from './types.js';

/**
 * Emits the items of the array or other iterable that `mapper` returns for each item. An error waits behind the rest
 * of the current iterable, and a cancel closes its iterator.
 *
 * ```text
 * source                         -a----b----|
 * flatMapIterable(x => [x, x])   -(aa)-(bb)-|
 * ```
 *
 * **Backpressure:** iterates on demand, and takes the next item from the source only when the iterable before it has
 * run out and there is demand left. No read-ahead, except that the short arrays of a live source go on as they come.
 *
 * @example
 * ```ts
 * import { flatMapIterable, just, pipe } from 'rxflume';
 *
 * pipe(just('to be', 'or'), flatMapIterable((line) => line.split(' '))).subscribe(console.log);
 * // to
 * // be
 * // or
 * ```
 */
export function flatMapIterable<T, R>(mapper: (value: T, index: number) => Iterable<R> & object): Operator<T, R> {
  checkFunction('flatMapIterable', 'mapper', mapper);
  return operator(NAME, (source, downstream) =>
    source.attach(new IterablePlan(downstream as Sink<unknown>, iterating, NAME, mapper as InnerMapper, false).outer),
  );
}

const NAME = 'flatMapIterable';

class IterablePlan extends ConcatPlan {
  /** The source has been asked for everything. From then on the arbiter has nothing to run, and no demand to count. */
  unbounded = false;

  override started(): void {
    this.asked = false;
    this.arbiter.open();
  }

  override askAgain(): Receipt {
    if (this.unbounded) return;
    if (this.arbiter.requested !== Infinity) return super.askAgain();
    this.asked = false;
    if (!this.arbiter.active) this.idle();
  }

  override idle(): void {
    if (this.asked || this.outer.done || this.arbiter.requested !== Infinity) return super.idle();
    this.asked = this.unbounded = true;
    this.outer.request(Infinity);
  }

  /** The error waits for the items of the running iterable. */
  override sourceError(error: unknown): void {
    this.errors.add(error);
    this.arbiter.drain();
  }

  protected override wantsItem(): boolean {
    return this.arbiter.requested > 0 || !this.paced();
  }
}

function acceptIterable(outer: ConcatOuter<IterablePlan>, value: unknown, result: unknown): Receipt {
  if (outer.done) return;
  const plan = outer.arg;
  const downstream = plan.arbiter.downstream;
  const items = result as Iterable<unknown>;
  const array = Array.isArray(items);
  if (!array && (typeof items === 'string' || typeof items?.[Symbol.iterator] !== 'function')) {
    const error = invalidArgument(NAME, "the callback's result", 'an iterable other than a string', items);
    return failOuter(outer, value, error);
  }
  if (!plan.unbounded) {
    const inner = array ? new Flowable(attachSlice, { items, start: 0, end: 0 }) : new Flowable(attachIterable, items);
    return plan.run(inner);
  }
  try {
    if (array) for (let i = 0; i < items.length && !outer.done; i++) downstream.onNext(items[i]);
    else {
      for (const item of items) {
        if (outer.done) return discard(downstream, item);
        downstream.onNext(item);
        if (outer.done) return;
      }
    }
  } catch (error) {
    plan.arbiter.fail(error);
  }
}

const iterating = /* @__PURE__ */ concatOuter(acceptIterable);

export const flatMapIterableRule: Rule = /* @__PURE__ */ concatRule(
  NAME,
  iterating,
  /* @__PURE__ */ arbitrated(acceptIterable, true),
);
