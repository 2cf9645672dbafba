import { reportUnlessAbortError } from '../../src/disposables/abort.js';
import { invalidArgument } from '../../src/errors/arguments.js';
import { addDemand } from '../../src/protocol/demand.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { runCleanup } from '../../src/errors/report.js';
import { NO_SINK, type Sink, type Upstream } from '../../src/stages/stage.js';

/** The part of a WHATWG `ReadableStream` that {@link from} uses. */
export interface ReadableStreamLike<T> {
  getReader(): {
    read(): Promise<{ done: false; value: T } | { done: true; value?: unknown }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** A cancelled stream looks like one that has ended, so a `retry` would complete with items missing. */
const cancelled = /* @__PURE__ */ new WeakSet<object>();

/** Reads a stream through a reader, whose `cancel`, unlike an iterator's `return`, does not wait for a pending read. */
export function readerOf<T>(stream: ReadableStreamLike<T>): AsyncIterator<T> {
  if (cancelled.has(stream)) throw invalidArgument('from', 'input', 'a stream, not a cancelled one', stream);
  const reader = stream.getReader();
  let done = false;
  return {
    async next(): Promise<IteratorResult<T>> {
      let step: IteratorResult<T> | undefined;
      try {
        return (step = (await reader.read()) as IteratorResult<T>);
      } finally {
        done = !step || step.done!;
        if (done) reader.releaseLock();
      }
    },
    return(): Promise<IteratorResult<T>> {
      // A cancel can come between the last read and its signal, and a released reader would reject it.
      if (done) return undefined as never;
      const result = reader.cancel();
      cancelled.add(stream);
      reader.releaseLock();
      return result as Promise<never>;
    },
  };
}

/**
 * Returns what opens the iterator. A Node stream needs two repairs. Until the first read, nothing listens for its error,
 * which would end the process. And its iterator's `return` waits for a pending read, and does nothing before one.
 */
export function iterating<T>(input: AsyncIterable<T> & Partial<NodeStream>): () => AsyncIterator<T> {
  const stream = input.unpipe && input.on!('error', Object);
  return () => {
    const iterator = input[Symbol.asyncIterator]();
    // The pending read rejects with this AbortError, which is not reported.
    if (stream) iterator.return = () => stream.destroy(AbortSignal.abort().reason) as never;
    return iterator;
  };
}

interface NodeStream {
  unpipe: object;
  on(event: 'error', listener: () => void): { destroy(error: unknown): unknown };
}

/** Starts a stream whose `data` opens an async iterator. */
export function attachAsyncIterator<T>(this: Flowable<T>, sink: Sink<T>): void {
  new AsyncReader(sink).open(this.data as () => AsyncIterator<T>);
}

/** Items arrive in promise jobs, one read at a time, so signals cannot nest and no drain loop is needed. */
class AsyncReader<T> implements Upstream {
  readonly conditional = true;
  private source: AsyncIterator<T> | undefined = undefined;
  private requested = 0;
  private reading = true;
  private done = false;

  constructor(private sink: Sink<T>) {}

  /** Opens the iterator even after an early cancel, so that the source is closed. */
  open(iterate: () => AsyncIterator<T>): void {
    this.sink.onSubscribe(this);
    try {
      this.source = iterate();
    } catch (error) {
      return this.onError(error);
    }
    if (this.done) this.cancel();
    else this.read();
  }

  request(n: number): void {
    this.requested = addDemand(this.requested, n);
    if (!this.reading) this.read();
  }

  cancel(): void {
    const iterator = this.source;
    this.done = true;
    this.source = undefined;
    // A read that never settles holds this reader.
    this.sink = NO_SINK;
    runCleanup(() => iterator?.return?.());
  }

  private read(): void {
    this.reading = this.requested > 0;
    if (!this.reading || this.done) return;
    try {
      Promise.resolve(this.source!.next()).then(this.onStep, this.onError);
    } catch (error) {
      // Deferred like a rejection: this may be a request made from inside a signal.
      queueMicrotask(() => this.onError(error));
    }
  }

  private readonly onStep = (step: IteratorResult<T>): void => {
    if (this.done) return;
    try {
      if (step.done) {
        this.done = true;
        this.source = undefined;
        return this.sink.onComplete();
      }
      if (this.sink.onNext(step.value) !== false) this.requested--;
    } catch (error) {
      return this.onError(error);
    }
    this.read();
  };

  private readonly onError = (error: unknown): void => {
    if (this.done) return reportUnlessAbortError(error);
    this.done = true;
    this.source = undefined;
    this.sink.onError(error);
  };
}
