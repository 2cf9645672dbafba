import type { Flowable } from '../../src/flowable/flowable.js';
import { PullDrain, type PullSource } from '../../src/drains/pull-drain.js';
import { EMPTY, type Empty } from '../../src/protocol/sentinels.js';
import { cleanUp } from '../../src/stages/cleanup.js';
import { discard } from '../../src/stages/discard.js';
import { NO_SINK, type Sink } from '../../src/stages/stage.js';
import { checkResumed, markCancelled, markExhausted, markFailed } from './one-shot.js';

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
    private sink: Sink<T>,
    private readonly iterable: Iterable<T> & Partial<Iterator<T>>,
  ) {
    this.puller = new PullDrain(sink, this);
  }

  pull(): T | Empty {
    const ahead = this.ahead;
    this.ahead = EMPTY;
    if (ahead !== EMPTY || this.closed) return ahead;
    this.closed = true;
    try {
      const source = this.source;
      const step = source ? source.next() : this.start();
      if (step.done) {
        if ((source as unknown) === this.iterable) markExhausted(this.iterable, this.sink);
        return EMPTY;
      }
      this.closed = false;
      if (!this.puller.done) return step.value;
      this.ahead = step.value;
    } catch (error) {
      if (this.source) markFailed(this.source, error);
      throw error;
    }
    this.release();
    return EMPTY;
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
    const { sink, ahead, iterable } = this;
    // An input that is itself an iterator may have been started before we got it.
    const source = this.source ?? (iterable.next && iterable);
    this.closed = true;
    this.sink = NO_SINK;
    this.ahead = EMPTY;
    if (ahead !== EMPTY) discard(sink, ahead);
    if (!source) return;
    if (!source.return) return markExhausted(source, sink);
    markCancelled(source, sink);
    cleanUp(sink, () => source.return!());
  }

  private start(): IteratorResult<T> {
    this.source = this.iterable[Symbol.iterator]();
    // The language's own iterators never start over. That of an array would go on, past the item that failed.
    if (Symbol.toStringTag in this.source) checkResumed(this.source, true);
    const step = this.source.next();
    checkResumed(this.source, step.done);
    return step;
  }
}
