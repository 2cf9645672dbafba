import { ASYNC_DISPOSE } from '../disposables/disposable.js';
import { COMPLETE, EMPTY } from '../protocol/sentinels.js';
import { afterCleanup } from '../stages/cleanup.js';
import { behavior, NO_SINK, Stage } from '../stages/stage.js';
import type { Flowable } from './flowable.js';
import { consume } from './subscribe.js';

/** The iterator of a Flowable. It is an `AsyncIterableIterator<T, undefined>`, which TypeScript before 5.6 cannot write. */
export interface StreamIterator<T> extends AsyncIterator<T, undefined> {
  [Symbol.asyncIterator](): StreamIterator<T>;
  /** For `await using`: cancels the stream, and waits for its clean-up. */
  [Symbol.asyncDispose](): Promise<void>;
}

type Result<T> = IteratorResult<T, undefined>;

interface Read<T> {
  resolve(result: Result<T> | Promise<Result<T>>): void;
  next: Read<T> | undefined;
}

/** Reads a Flowable with `for await`. It subscribes at the first read, and each read requests one item. */
export class FlowableIterator<T> {
  readonly sink = new Stage(NO_SINK, reading, this as FlowableIterator<unknown>);
  private oldest: Read<T> | undefined = undefined;
  private newest: Read<T> | undefined = undefined;
  private ending: unknown = EMPTY;
  /** A read is making its request. An item that comes at once is left in `item`, which saves it a place in line. */
  private asking = false;
  private item: unknown = EMPTY;

  constructor(private source: Flowable<T> | undefined) {}

  next(): Promise<Result<T>> {
    if (this.source || this.oldest || this.asking || this.ending !== EMPTY) return this.enqueue(true);
    this.asking = true;
    this.sink.request(1);
    this.asking = false;
    const value = this.item as T;
    this.item = EMPTY;
    return value === EMPTY ? this.enqueue(false) : Promise.resolve({ value, done: false });
  }

  async return(value?: undefined | PromiseLike<undefined>): Promise<Result<T>> {
    this.source = undefined;
    this.sink.cancel();
    this.end(COMPLETE);
    await afterCleanup(this.sink);
    return { value: await value, done: true };
  }

  async throw(error?: unknown): Promise<Result<T>> {
    await this.return();
    throw error;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  accept(value: T): void {
    if (this.asking && this.item === EMPTY) this.item = value;
    else this.take().resolve({ value, done: false });
  }

  /** An error goes to one read, now or later; every read after it is done. */
  end(signal: unknown): void {
    // The read that is making its request comes first, and is not in line yet.
    if (!this.asking || this.item !== EMPTY)
      for (; this.oldest; signal = COMPLETE) this.take().resolve(this.last(signal));
    this.ending = signal;
  }

  /** Puts a read in line: at the back with a request of its own, or at the front when it has made one. */
  private enqueue(requests: boolean): Promise<Result<T>> {
    return new Promise((resolve) => {
      const { source, oldest } = this;
      const read: Read<T> = { resolve, next: requests ? undefined : oldest };
      if (!oldest) this.oldest = this.newest = read;
      else if (requests) this.newest = this.newest!.next = read;
      else this.oldest = read;
      this.source = undefined;
      if (this.ending !== EMPTY) return this.end(this.ending);
      if (source) consume(source, this.sink);
      if (requests) this.sink.request(1);
    });
  }

  private take(): Read<T> {
    const read = this.oldest!;
    this.oldest = read.next;
    if (!read.next) this.newest = undefined;
    return read;
  }

  private async last(signal: unknown): Promise<Result<T>> {
    await afterCleanup(this.sink);
    if (signal !== COMPLETE) throw signal;
    return { value: undefined, done: true };
  }

  static {
    (this.prototype as unknown as Record<symbol, unknown>)[ASYNC_DISPOSE] = this.prototype.return;
  }
}

const reading = /* @__PURE__ */ behavior<FlowableIterator<unknown>>({
  onNext(value): void {
    if (!this.done) this.arg.accept(value);
  },
  start(): void {},
  error: (stage, error) => stage.arg.end(error),
  complete: (stage) => stage.arg.end(COMPLETE),
});
