import { checkCount } from '../../src/errors/arguments.js';
import { receiverOperator } from '../../src/flowable/assembly.js';
import type { FilteringOperator } from '../../src/flowable/cardinality.js';
import type { Sink } from '../../src/stages/stage.js';
import { SpscLinkedArrayQueue } from '../../src/queues/spsc-linked-array-queue.js';
import { CollectingOperator } from './collecting-operator.js';

/**
 * Emits the last `count` items when the source completes. An error is passed on without them.
 *
 * ```text
 * source        -a--b--c-|
 * takeLast(2)   ---------(bc|)
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds up to `count` items until they are requested.
 *
 * @example
 * ```ts
 * import { pipe, range, takeLast } from 'rxflume';
 *
 * pipe(range(1, 100), takeLast(2)).subscribe(console.log);
 * // 99
 * // 100
 * ```
 */
export function takeLast<T>(count: number): FilteringOperator<T> {
  checkCount('takeLast', 'count', count);
  return receiverOperator<T, T>('takeLast', (downstream) => new TakeLast(downstream, count));
}

class TakeLast<T> extends CollectingOperator<T, SpscLinkedArrayQueue<T>> {
  constructor(
    downstream: Sink<T>,
    private readonly count: number,
  ) {
    super(downstream, 'takeLast', new SpscLinkedArrayQueue());
  }

  onNext(value: T): void {
    this.kept.offer(value);
    if (this.kept.size > this.count) this.kept.poll();
  }
}
