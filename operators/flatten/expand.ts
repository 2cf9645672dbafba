import { checkFunction, checkOptions, checkPositive } from '../../src/errors/arguments.js';
import { operator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { DEFAULT_PREFETCH } from '../../src/protocol/demand.js';
import { Inlet, type InletOwner } from '../../src/fusion/inlet.js';
import { PullDrain, type PullSource } from '../../src/drains/pull-drain.js';
import { reportUndeliverable } from '../../src/errors/report.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import type { Sink } from '../../src/stages/stage.js';
import { SpscLinkedArrayQueue } from '../../src/queues/spsc-linked-array-queue.js';
import { innerOf, type InnerInput } from '../sources/input.js';
import type { InnerMapper } from './types.js';

/** The options of {@link expand}. */
export interface ExpandOptions {
  /** How many inner streams run at once; 128 by default. */
  concurrency?: number | undefined;
}

/**
 * Emits each item, runs a stream for it, and treats that stream's items in the same way: for paging, and for walking
 * a tree. Synchronous streams are walked breadth first, one source item after another, at constant stack depth.
 *
 * ```text
 * source                                    -1|
 * expand(x => x < 4 ? --(2x|) : empty())    -1-2-4|
 * ```
 *
 * **Backpressure:** runs an item's stream once the item is emitted, and reads up to 128 items ahead from it. Emitted
 * items that wait for a free slot are all kept, and while there are any, the source is asked for nothing.
 *
 * @example
 * ```ts
 * import { expand, just, pipe } from 'rxflume';
 *
 * const fetchPage = async (page: number) => ({ page, next: page < 2 ? page + 1 : undefined });
 *
 * pipe(just({ page: 0, next: 1 as number | undefined }), expand(({ next }) => (next ? fetchPage(next) : [])))
 *   .subscribe(({ page }) => console.log(page));
 * // 0
 * // 1
 * // 2
 * ```
 */
export function expand<T>(
  mapper: (value: T, index: number) => InnerInput<NoInfer<T>>,
  options?: ExpandOptions,
): Operator<T, T> {
  checkFunction('expand', 'mapper', mapper);
  const { concurrency = DEFAULT_PREFETCH } = checkOptions('expand', options);
  checkPositive('expand', 'concurrency', concurrency);
  return operator('expand', (source, downstream) => {
    const expander = new Expander(downstream as Sink<unknown>, mapper as InnerMapper, concurrency);
    expander.puller.open();
    expander.root.connect(source);
  });
}

/** The stream of one item. */
class Branch implements InletOwner {
  readonly inlet: Inlet<unknown>;
  /** It is in the line of branches that have items. */
  listed = false;

  constructor(private readonly expander: Expander) {
    this.inlet = new Inlet(expander.puller.downstream, this, DEFAULT_PREFETCH);
  }

  wake(): void {
    this.expander.review(this);
    this.expander.wake();
  }

  inletError(error: unknown): void {
    this.expander.inletError(error, this.inlet);
  }
}

export class Expander implements PullSource<unknown>, InletOwner {
  readonly puller: PullDrain<unknown>;
  readonly root: Inlet<unknown>;
  /** Emitted items whose streams have not started. */
  private readonly frontier = new SpscLinkedArrayQueue<unknown>();
  private readonly running = new Set<Branch>();
  private readonly line = new SpscLinkedArrayQueue<Branch>();
  /** A stream has failed. Its error follows those of its items that there is demand for. */
  private failure: { readonly inlet: Inlet<unknown>; readonly error: unknown } | undefined = undefined;
  private index = 0;

  constructor(
    downstream: Sink<unknown>,
    private readonly mapper: InnerMapper,
    private readonly concurrency: number,
  ) {
    this.root = new Inlet(downstream, this, 0);
    this.puller = new PullDrain(downstream, this);
  }

  pull(): unknown {
    this.grow();
    const value = this.poll();
    if (value !== EMPTY && !this.puller.done) this.frontier.offer(value);
    return value;
  }

  settle(): void {
    this.grow();
    const failure = this.failure;
    this.failure = undefined;
    if (failure) this.puller.fail(failure.error);
    else if (this.running.size === 0 && this.root.finished) this.puller.complete();
  }

  /** Frees the slot of a branch that has run out, and lines up one that has items. */
  review(branch: Branch): void {
    if (branch.listed) return;
    if (branch.inlet.finished) this.running.delete(branch);
    else if (branch.inlet.ready) branch.listed = this.line.offer(branch);
  }

  wake(): void {
    this.puller.drain();
  }

  inletError(error: unknown, inlet = this.root): void {
    if (this.failure) reportUndeliverable(error);
    else this.failure = { inlet, error };
  }

  release(): void {
    this.root.cancel();
    for (const branch of this.running) branch.inlet.cancel();
    this.running.clear();
    this.frontier.clear();
    this.line.clear();
    if (this.failure) reportUndeliverable(this.failure.error);
  }

  /** Drops a first branch that has no more items from the line, and starts streams in the free slots. */
  private grow(): void {
    const { frontier, running, line, mapper } = this;
    if (line.peek()?.inlet.ready === false) {
      const branch = line.poll()!;
      branch.listed = false;
      this.review(branch);
    }
    while (frontier.size > 0 && running.size < this.concurrency && !this.failure) {
      const source = innerOf('expand', mapper(frontier.poll(), this.index++));
      if (this.puller.done) return;
      const branch = new Branch(this);
      running.add(branch);
      branch.inlet.connect(source);
    }
  }

  private poll(): unknown {
    if (this.failure) return this.failure.inlet.poll();
    if (this.line.size > 0) return this.line.peek()!.inlet.poll();
    return this.frontier.size > 0 ? EMPTY : this.root.poll();
  }
}
