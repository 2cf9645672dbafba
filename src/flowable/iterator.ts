import type { Flowable } from './flowable.js';
import { COMPLETE, EMPTY } from '../protocol/sentinels.js';
import { behavior, NO_SINK, Stage } from '../stages/stage.js';
import { consume } from './subscribe.js';

/** The iterator of a Flowable. It is an `AsyncIterableIterator<T, undefined>`, which TypeScript before 5.6 cannot write. */
export interface StreamIterator<T> extends AsyncIterator<T, undefined> {
  [Symbol.asyncIterator](): StreamIterator<T>;
}

interface Read<T> {
  resolve(result: IteratorResult<T, undefined>): void;
  reject(error: unknown): void;
  next: Read<T> | undefined;
}

/** Reads a Flowable with `for await`. It subscribes at the first read, and each read requests one item. */
export class FlowableIterator<T> implements StreamIterator<T> {
  private readonly sink = new Stage(NO_SINK, reading, this as FlowableIterator<unknown>);
  private oldest: Read<T> | undefined = undefined;
  private newest: Read<T> | undefined = undefined;
  private ending: unknown = EMPTY;

  constructor(private source: Flowable<T> | undefined) {}

  next(): Promise<IteratorResult<T, undefined>> {
    return new Promise((resolve, reject) => {
      const read = { resolve, reject, next: undefined };
      const source = this.source;
      this.newest = this.oldest ? (this.newest!.next = read) : (this.oldest = read);
      this.source = undefined;
      if (this.ending !== EMPTY) return this.end(this.ending);
      if (source) consume(source, this.sink);
      this.sink.request(1);
    });
  }

  return(): Promise<IteratorResult<T, undefined>> {
    this.sink.cancel();
    this.end(COMPLETE);
    return this.next();
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  /** Takes the oldest pending read. */
  take(): Read<T> {
    const read = this.oldest!;
    if (!(this.oldest = read.next)) this.newest = undefined;
    return read;
  }

  /** An error goes to one read, now or later; every read after it is done. */
  end(signal: unknown): void {
    for (; this.oldest; signal = COMPLETE) {
      if (signal === COMPLETE) this.take().resolve({ value: undefined, done: true });
      else this.take().reject(signal);
    }
    this.ending = signal;
  }
}

const reading = /* @__PURE__ */ behavior<FlowableIterator<unknown>>({
  onNext(value): void {
    if (!this.done) this.arg.take().resolve({ value, done: false });
  },
  start(): void {},
  error: (stage, error) => stage.arg.end(error),
  complete: (stage) => stage.arg.end(COMPLETE),
});
