import { checkCount } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import type { FilteringOperator } from '../../src/flowable/cardinality.js';
import { behavior, type Receipt } from '../../src/stages/stage.js';
import { SpscLinkedArrayQueue } from '../../src/queues/spsc-linked-array-queue.js';
import { discardAtEnd } from '../effects/held-items.js';

/**
 * Drops the last `count` items. Each item is emitted when `count` more have come; those held at an error are dropped
 * too.
 *
 * ```text
 * source        -a--b--c--d-|
 * skipLast(2)   -------a--b-|
 * ```
 *
 * **Backpressure:** passes demand on, and reads `count` items ahead.
 *
 * @example
 * ```ts
 * import { just, pipe, skipLast } from 'rxflume';
 *
 * pipe(just('row', 'footer'), skipLast(1)).subscribe(console.log); // row
 * ```
 */
export function skipLast<T>(count: number): FilteringOperator<T> {
  return stageOperator('skipLast', lagging, checkCount('skipLast', 'count', count));
}

const lagging = /* @__PURE__ */ behavior<number, SpscLinkedArrayQueue<unknown> | undefined>({
  conditional: true,
  start(stage): void {
    discardAtEnd(stage, () => Array.from({ length: stage.state?.size ?? 0 }, () => stage.state!.poll()));
    stage.downstream.onSubscribe(stage);
  },
  onNext(value): Receipt {
    if (this.done) return;
    const queue = (this.state ??= new SpscLinkedArrayQueue());
    queue.offer(value);
    return queue.size > this.arg ? this.downstream.onNext(queue.poll()) : this.drop();
  },
});
