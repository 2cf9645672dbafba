import { SubscriptionArbiter, type Plan } from '../../src/drains/arbiter.js';
import { checkFunction, invalidArgument } from '../../src/errors/arguments.js';
import { operator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { Flowable } from '../../src/flowable/flowable.js';
import { reportUndeliverable } from '../../src/errors/report.js';
import { COMPLETE } from '../../src/protocol/sentinels.js';
import { attachSlice } from '../../src/stages/slice.js';
import { behavior, Stage, type Sink } from '../../src/stages/stage.js';
import { attachIterable } from '../sources/iterable.js';
import { liveInner } from './literal.js';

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
 * run out and there is demand left. No read-ahead.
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
  return operator('flatMapIterable', (source, downstream) =>
    source.attach(new IterablePlan(downstream as Sink<unknown>, mapper as Mapper).outer),
  );
}

type Mapper = (value: unknown, index: number) => Iterable<unknown>;

class IterablePlan implements Plan<unknown> {
  readonly outer: Stage<IterablePlan>;
  readonly arbiter: SubscriptionArbiter<unknown>;
  /** How many items the source still owes: 0, 1 or `Infinity`. */
  private asked = 0;
  private next: Flowable<unknown> | undefined = undefined;
  private ending: unknown = COMPLETE;

  constructor(
    downstream: Sink<unknown>,
    readonly mapper: Mapper,
  ) {
    this.outer = new Stage(downstream, iterating, this);
    this.arbiter = new SubscriptionArbiter(downstream, this);
  }

  /** The source has been asked for everything. From then on the arbiter has nothing to run, and no demand to count. */
  get unbounded(): boolean {
    return this.asked === Infinity;
  }

  advance(): Flowable<unknown> | undefined {
    const { arbiter, next, ending } = this;
    this.next = undefined;
    if (next !== undefined) return next;
    if (this.outer.done) {
      this.ending = COMPLETE;
      arbiter.end(ending);
    } else if (this.asked === 0 && (arbiter.requested > 0 || !this.paced())) {
      this.outer.request((this.asked = arbiter.requested === Infinity ? Infinity : 1));
    }
  }

  paced(): boolean {
    return this.outer.liveSource() === undefined;
  }

  schedule(items: Iterable<unknown>): void {
    this.asked = 0;
    const inner = Array.isArray(items)
      ? new Flowable(attachSlice, { items, start: 0, end: 0 })
      : new Flowable(attachIterable, items);
    this.next = liveInner(inner, this.outer, this.arbiter.requested);
    this.arbiter.drain();
  }

  sourceError(error: unknown): void {
    this.ending = error;
    this.arbiter.drain();
  }

  innerError(error: unknown): void {
    this.arbiter.fail(error);
  }

  release(): void {
    this.next = undefined;
    this.outer.cancel();
    if (this.ending !== COMPLETE) reportUndeliverable(this.ending);
  }
}

function checkIterable(items: Iterable<unknown>): void {
  if (typeof items === 'string' || typeof items?.[Symbol.iterator] !== 'function') {
    throw invalidArgument('flatMapIterable', "the callback's result", 'an iterable other than a string', items);
  }
}

const iterating = /* @__PURE__ */ behavior<IterablePlan>({
  start: (stage) => stage.arg.arbiter.open(),
  onNext(value): void {
    if (this.done) return;
    const plan = this.arg;
    const downstream = plan.arbiter.downstream;
    const mapper = plan.mapper;
    try {
      const items = mapper(value, this.index++);
      if (this.done) return;
      if (plan.unbounded && Array.isArray(items)) {
        for (let i = 0; i < items.length && !this.done; i++) downstream.onNext(items[i]);
        return;
      }
      checkIterable(items);
      if (!plan.unbounded) return plan.schedule(items);
      for (const item of items) {
        if (!this.done) downstream.onNext(item);
        if (this.done) return;
      }
    } catch (error) {
      plan.arbiter.fail(error);
    }
  },
  error: (stage, error) => stage.arg.sourceError(error),
  complete: (stage) => stage.arg.arbiter.drain(),
});
