import { checkPositive } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { addDemand, multiplyDemand } from '../../src/protocol/demand.js';
import { Outlet, type Producer } from '../../src/drains/outlet.js';
import { branch, type Rule } from '../../src/stages/rule.js';
import { behavior, type Stage } from '../../src/stages/stage.js';

/**
 * Emits arrays of `size` items, and at the end those that are not full. A new array starts at every `skip`th item: a
 * smaller `skip` makes them overlap, and a larger one leaves items out. An error discards what has not been emitted.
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
export function bufferCount<T>(size: number, skip: number = size): Operator<T, T[]> {
  checkPositive('bufferCount', 'size', size);
  checkPositive('bufferCount', 'skip', skip);
  return stageOperator('bufferCount', counting, { size, skip });
}

interface Shape {
  readonly size: number;
  readonly skip: number;
}

/** Up to this size an array is allocated whole, which is faster than growing it. */
const PREALLOCATED = 1024;

/** Keeps only the oldest open array: those that overlap it are cut from it when it is full. */
class CountBuffer implements Producer {
  readonly out: Outlet<unknown>;
  items: unknown[];
  private first = true;

  constructor(private readonly stage: Stage<Shape, CountBuffer>) {
    this.out = new Outlet(stage.downstream, 'bufferCount', this, { capacity: Infinity });
    this.items = [];
  }

  onRequest(n: number): void {
    const { size, skip } = this.stage.arg;
    const lead = this.first ? size : skip;
    this.first = false;
    this.stage.upstream.request(n === 1 ? addDemand(0, lead) : addDemand(lead, multiplyDemand(n - 1, skip)));
  }

  liveSource(): string | undefined {
    return this.stage.liveSource();
  }

  stop(): void {
    this.items = [];
    this.stage.cancel();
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
    buffer.out.onNext(full);
  },
  excess: (stage, excess) => stage.state.out.takeExcess(excess),
  error: (stage, error) => stage.state.out.onError(error),
  complete({ state: { items, out }, index, arg }): void {
    for (let from = 0; from < index && !out.closed; from += arg.skip) out.onNext(items.slice(from, index));
    out.onComplete();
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
