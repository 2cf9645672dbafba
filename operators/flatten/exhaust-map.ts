import { SubscriptionArbiter, type Plan } from '../../src/drains/arbiter.js';
import { checkFunction } from '../../src/errors/arguments.js';
import { operator, type Untyped } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import { discard } from '../../src/stages/discard.js';
import { listen } from '../../src/stages/sinks.js';
import type { Sink } from '../../src/stages/stage.js';
import { innerOf, type InnerInput } from '../sources/input.js';
import { liveInner } from './literal.js';
import type { FlatteningOperator, InnerMapper } from './types.js';

/**
 * Runs a stream for an item, and drops the items that come until that stream has ended. The mapper's `index` counts
 * only the items that it is called for.
 *
 * ```text
 * source                   -a-b---c----|
 * exhaustMap(x => x--x|)   -a--a--c--c-|
 * ```
 *
 * **Backpressure:** asks the source for everything, and passes demand to the running stream with no read-ahead. A
 * stream that waits for demand is still running.
 *
 * @example
 * ```ts
 * import { exhaustMap, just, map, pipe, timer } from 'rxflume';
 *
 * pipe(just('click', 'double click'), exhaustMap((cause) => pipe(timer(10), map(() => cause)))).subscribe(console.log); // click
 * ```
 */
export function exhaustMap<T, I extends InnerInput>(mapper: (value: T, index: number) => I): FlatteningOperator<T, I> {
  return exhausting('exhaustMap', mapper as InnerMapper, false);
}

/**
 * Runs a stream for an item, lets it finish, and then runs one for the newest item that came meanwhile. The mapper's
 * `index` counts only the items that it is called for.
 *
 * ```text
 * source                        -abc-------|
 * concatMapLatest(x => x--x|)   -a--ac--c--|
 * ```
 *
 * **Backpressure:** asks the source for everything and holds one item. It passes demand to the running stream with no
 * read-ahead. A stream that waits for demand is still running.
 *
 * @example
 * ```ts
 * import { concatMapLatest, just, pipe } from 'rxflume';
 *
 * pipe(just('v1', 'v2', 'v3'), concatMapLatest(async (draft) => `saved ${draft}`)).subscribe(console.log);
 * // saved v1
 * // saved v3
 * ```
 */
export function concatMapLatest<T, I extends InnerInput>(
  mapper: (value: T, index: number) => I,
): FlatteningOperator<T, I> {
  return exhausting('concatMapLatest', mapper as InnerMapper, true);
}

function exhausting(name: string, mapper: InnerMapper, keepsLatest: boolean): Untyped {
  checkFunction(name, 'mapper', mapper);
  return operator(name, (source, downstream) => {
    const plan = new ExhaustPlan(downstream as Sink<unknown>, name, mapper, keepsLatest);
    plan.arbiter.open();
    if (!plan.outer.done) source.attach(plan.outer);
  });
}

class ExhaustPlan implements Plan<unknown> {
  readonly arbiter: SubscriptionArbiter<unknown>;
  readonly outer: Sink<unknown>;
  private held: unknown = EMPTY;
  private index = 0;

  constructor(
    downstream: Sink<unknown>,
    private readonly name: string,
    private readonly mapper: InnerMapper,
    private readonly keepsLatest: boolean,
  ) {
    this.arbiter = new SubscriptionArbiter(downstream, this);
    this.outer = listen(
      downstream,
      (value) => this.offer(value),
      (error) => this.arbiter.fail(error),
      () => this.arbiter.drain(),
    );
  }

  advance(): Flowable<unknown> | undefined {
    const { held, mapper } = this;
    this.held = EMPTY;
    try {
      if (held !== EMPTY) {
        return liveInner(innerOf(this.name, mapper(held, this.index++)), this.outer, this.arbiter.requested);
      }
    } catch (error) {
      discard(this.outer, held);
      throw error;
    }
    if (this.outer.done) this.arbiter.complete();
  }

  liveSource(): string | undefined {
    return this.outer.liveSource();
  }

  innerError(error: unknown): void {
    this.arbiter.fail(error);
  }

  release(): void {
    const held = this.held;
    this.held = EMPTY;
    this.outer.cancel();
    if (held !== EMPTY) discard(this.outer, held);
  }

  private offer(value: unknown): void {
    if (this.arbiter.done) return discard(this.outer, value);
    if (this.arbiter.active && !this.keepsLatest) return;
    this.held = value;
    if (!this.arbiter.active) this.arbiter.drain();
  }
}
