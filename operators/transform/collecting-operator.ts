import { PushOperator } from '../../src/drains/push-operator.js';
import { discardQueue } from '../../src/stages/discard.js';
import type { Sink } from '../../src/stages/stage.js';

/** The items that a {@link CollectingOperator} keeps. */
export interface Store<T> {
  readonly size: number;
  poll(): T | undefined;
  clear(): void;
}

/** It has already accepted every item, so none may overflow. */
const UNBOUNDED = { capacity: Infinity };

/** The base of an operator that reads all of its source, and then emits what it has kept. An error discards it all. */
export abstract class CollectingOperator<T, S extends Store<T>> extends PushOperator<T, T> {
  constructor(
    downstream: Sink<T>,
    name: string,
    protected readonly kept: S,
  ) {
    super(downstream, name, UNBOUNDED);
  }

  override onComplete(): void {
    while (this.kept.size > 0) this.out.onNext(this.kept.poll() as T);
    super.onComplete();
  }

  override stop(): void {
    super.stop();
    discardQueue(this.out.downstream, this.kept);
    this.kept.clear();
  }
}
