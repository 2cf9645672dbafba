import type { Flowable } from '../../src/flowable/flowable.js';
import { PullDrain, type PullSource } from '../../src/drains/pull-drain.js';
import { runCleanup } from '../../src/errors/report.js';
import { EMPTY, type Empty } from '../../src/protocol/sentinels.js';
import type { Sink } from '../../src/stages/stage.js';

export function attachIterable<T>(this: Flowable<T>, sink: Sink<T>): void {
  new IterableSource(sink, this.data as Iterable<T>).puller.open();
}

class IterableSource<T> implements PullSource<T> {
  readonly puller: PullDrain<T>;
  private source: Iterator<T> | undefined = undefined;
  private ahead: T | Empty = EMPTY;
  /** The iterator is finished or running; either way its `return` must not be called. */
  private closed = false;

  constructor(
    sink: Sink<T>,
    private readonly iterable: Iterable<T>,
  ) {
    this.puller = new PullDrain(sink, this);
  }

  pull(): T | Empty {
    const ahead = this.ahead;
    this.ahead = EMPTY;
    if (ahead !== EMPTY || this.closed) return ahead;
    this.closed = true;
    const step = (this.source ??= this.iterable[Symbol.iterator]()).next();
    if (step.done) return EMPTY;
    this.closed = false;
    if (this.puller.done) this.release();
    return step.value;
  }

  isEmpty(): boolean {
    // Looking ahead in these runs no user code, and lets them complete without another request.
    if (this.iterable instanceof Set || this.iterable instanceof Map) this.ahead = this.pull();
    return this.closed;
  }

  settle(): void {
    if (this.isEmpty()) this.puller.complete();
  }

  release(): void {
    if (this.closed) return;
    this.closed = true;
    runCleanup(() => this.source?.return?.());
  }
}
