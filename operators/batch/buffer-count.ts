import { checkPositive } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { addDemand, multiplyDemand } from '../../src/protocol/demand.js';
import { Outlet, type Producer } from '../../src/drains/outlet.js';
import { branch, type Rule } from '../../src/stages/rule.js';
import { discarderOf } from '../../src/stages/discard.js';
import { behavior, type Stage } from '../../src/stages/stage.js';
import { flushOnErrorOption, type FlushOnErrorOptions } from './buffers.js';
import { HeldError } from './held-error.js';

/**
 * Emits arrays of `size` items, and at the end those that are not full. A new array starts at every `skip`th item: a
 * smaller `skip` makes them overlap, and a larger one leaves items out. An error discards the items that are in
 * no array yet, unless `flushOnError` is set.
 *
 * ```text
 * source           -a--b------c-|
 * bufferCount(2)   ----[a,b]----([c]|)
 * ```
 *
 * **Backpressure:** asks for just the items that fill the requested arrays, with no read-ahead.
 *
 * @example
 * ```ts
 * import { bufferCount, pipe, range } from 'rxflume';
 *
 * pipe(range(1, 3), bufferCount(2)).subscribe(console.log);
 * // [ 1, 2 ]
 * // [ 3 ]
 * ```
 */
export function bufferCount<T>(size: number, options?: FlushOnErrorOptions): Operator<T, T[]>;
export function bufferCount<T>(size: number, skip?: number, options?: FlushOnErrorOptions): Operator<T, T[]>;
export function bufferCount<T>(
  size: number,
  second: number | FlushOnErrorOptions = size,
  third?: FlushOnErrorOptions,
): Operator<T, T[]> {
  const [skip, options] =
    typeof second === 'object' && second && third === undefined ? [size, second] : [second as number, third];
  checkPositive('bufferCount', 'size', size);
  checkPositive('bufferCount', 'skip', skip);
  return stageOperator('bufferCount', counting, {
    size,
    skip,
    flushOnError: flushOnErrorOption('bufferCount', options),
  });
}

interface Shape {
  readonly size: number;
  readonly skip: number;
  readonly flushOnError: boolean;
}

/** Up to this size an array is allocated whole, which is faster than growing it. */
const PREALLOCATED = 1024;

/** Keeps only the oldest open array: those that overlap it are cut from it when it is full. */
class CountBuffer implements Producer {
  readonly out: Outlet<unknown>;
  items: unknown[];
  /** How many of `items` have gone out in an earlier array. */
  sent = 0;
  private first = true;
  private held: HeldError<unknown> | undefined = undefined;

  constructor(private readonly stage: Stage<Shape, CountBuffer>) {
    this.out = new Outlet(stage.downstream, 'bufferCount', this, { capacity: Infinity });
    this.items = [];
  }

  onRequest(n: number): void {
    if (this.held) return this.held.sendIfDue();
    const { size, skip } = this.stage.arg;
    const lead = this.first ? size : skip;
    this.first = false;
    this.stage.upstream.request(n === 1 ? addDemand(0, lead) : addDemand(lead, multiplyDemand(n - 1, skip)));
  }

  liveSource(): string | undefined {
    return this.stage.liveSource();
  }

  stop(): void {
    const { items, sent, stage } = this;
    const discard = discarderOf(this.out.downstream);
    this.items = [];
    stage.cancel();
    // A compiled loop may not have written `index` back yet. `forEach` skips the slots that are not filled.
    if (discard) items.slice(sent).forEach((item) => discard(item));
  }

  flushAndFail(error: unknown): void {
    this.flush();
    this.held = new HeldError(this.out, error);
    this.held.sendIfDue();
  }

  /** Emits the arrays that are not full. */
  flush(): void {
    const { items, out } = this;
    const { index, arg } = this.stage;
    this.sent = Infinity;
    for (let from = 0; from < index && !out.closed; from += arg.skip) out.onNext(items.slice(from, index));
  }
}

/** The stage's `index` is the place of the next item in the array. Below zero, it counts through a gap. */
const counting = /* @__PURE__ */ behavior<Shape, CountBuffer>({
  start(stage): void {
    (stage.state = new CountBuffer(stage)).out.open();
  },
  onNext(value): void {
    if (this.done) return;
    const at = this.index++;
    if (at < 0) return;
    const buffer = this.state;
    const full = buffer.items;
    const { size, skip } = this.arg;
    full[at] = value;
    if (at + 1 < size) return;
    const next = (buffer.items = size <= PREALLOCATED ? new Array<unknown>(size) : []);
    for (let i = skip; i < size; i++) next[i - skip] = full[i];
    this.index = size - skip;
    buffer.sent = skip < size ? size - skip : 0;
    buffer.out.onNext(full);
  },
  excess: (stage, excess) => stage.state.out.takeExcess(excess),
  error({ state, arg }, error): void {
    if (arg.flushOnError) state.flushAndFail(error);
    else state.out.onError(error);
  },
  complete({ state }): void {
    state.flush();
    state.out.onComplete();
  },
});

export const bufferCountRule: Rule = {
  name: 'bufferCount',
  behavior: counting,
  last: true,
  item(step) {
    const at = step.field('index');
    const fills = `${at} >= 0 && ${at} + 1 < ${step.option('size')}`;
    return branch(fills, `${step.field('state.items')}[${at}++] = value;`, step.interpret());
  },
};
