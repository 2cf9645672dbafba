import { Relay } from '../../src/core/relay.js';
import type { Sink } from '../../src/core/stage.js';

/** The items that a {@link Hoard} keeps. */
export interface Store<T> {
  readonly size: number;
  poll(): T | undefined;
  clear(): void;
}

/** It has already accepted every item, so none may overflow. */
const UNBOUNDED = { capacity: Infinity };

/** The base of an operator that reads all of its source, and then emits what it has kept. An error drops it all. */
export abstract class Hoard<T, S extends Store<T>> extends Relay<T, T> {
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
    this.kept.clear();
  }
}
