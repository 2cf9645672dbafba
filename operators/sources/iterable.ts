import type { Flowable } from '../../src/core/flowable.js';
import { Pump, type Well } from '../../src/core/pump.js';
import { runCleanup } from '../../src/core/report.js';
import { EMPTY, type Empty } from '../../src/core/sentinels.js';
import type { Sink } from '../../src/core/stage.js';

export function attachIterable<T>(this: Flowable<T>, sink: Sink<T>): void {
  new IterableWell(sink, this.data as Iterable<T>).pump.open();
}

class IterableWell<T> implements Well<T> {
  readonly pump: Pump<T>;
  private source: Iterator<T> | undefined = undefined;
  private ahead: T | Empty = EMPTY;
  /** The iterator is finished or running; either way its `return` must not be called. */
  private closed = false;

  constructor(
    sink: Sink<T>,
    private readonly iterable: Iterable<T>,
  ) {
    this.pump = new Pump(sink, this);
  }

  pull(): T | Empty {
    const ahead = this.ahead;
    this.ahead = EMPTY;
    if (ahead !== EMPTY || this.closed) return ahead;
    this.closed = true;
    const step = (this.source ??= this.iterable[Symbol.iterator]()).next();
    if (step.done) return EMPTY;
    this.closed = false;
    if (this.pump.done) this.release();
    return step.value;
  }

  isEmpty(): boolean {
    // Looking ahead in these runs no user code, and lets them complete without another request.
    if (this.iterable instanceof Set || this.iterable instanceof Map) this.ahead = this.pull();
    return this.closed;
  }

  settle(): void {
    if (this.isEmpty()) this.pump.complete();
  }

  release(): void {
    if (this.closed) return;
    this.closed = true;
    runCleanup(() => this.source?.return?.());
  }
}
