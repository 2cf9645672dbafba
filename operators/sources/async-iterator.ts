import { reportUnlessAbortError } from '../../src/disposables/abort.js';
import { addDemand } from '../../src/protocol/demand.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { runCleanup } from '../../src/errors/report.js';
import { cleanUp } from '../../src/stages/cleanup.js';
import { discarderOf, type Discard } from '../../src/stages/discard.js';
import { NO_SINK, type Sink, type Upstream } from '../../src/stages/stage.js';
import { checkResumed, interruptionOf, markCancelled, markExhausted, markFailed } from './one-shot.js';
import { chunksOf, readerOf, type NodeReadable, type ReadableStreamLike } from './streams.js';

/** How many promise jobs a read may take after a cancel before it counts as stuck. One from memory takes a few. */
const PATIENCE = 64;

/** Starts a stream whose `data` is an async iterable, a Node stream or a web stream. */
export function attachAsyncIterator<T>(this: Flowable<T>, sink: Sink<T>): void {
  new AsyncReader(sink).open(this.data as NodeReadable<T>);
}

/** Once closed, an iterator of `events.on` or `readline` gives its backlog and ends, which a retry would take for success. */
function isFailedListener(source: object): boolean {
  return Symbol.for('nodejs.watermarkData') in source && interruptionOf(source)?.error !== undefined;
}

/** Items arrive in promise jobs, one read at a time, so signals cannot nest and no drain loop is needed. */
class AsyncReader<T> implements Upstream {
  readonly conditional = true;
  private source: (AsyncIterator<T> & { [Symbol.toStringTag]?: string }) | undefined = undefined;
  /** The Node or web stream that `source` reads, if it reads one. */
  private stream: object | undefined = undefined;
  /** Takes the item of a read that outlives the subscription. */
  private discard: Discard | undefined = undefined;
  private requested = 0;
  /** A read or a signal is running. */
  private busy = true;
  /** A read has yet to settle. */
  private pending = false;
  private started = false;
  private done = false;

  constructor(private sink: Sink<T>) {}

  /** Opens the iterator even after an early cancel, so that the source is closed. */
  open(input: NodeReadable<T> & Partial<ReadableStreamLike<T>>): void {
    this.sink.onSubscribe(this);
    try {
      if (input.getReader || input.unpipe) this.stream = input;
      const source = input.getReader
        ? readerOf(input as ReadableStreamLike<T>)
        : input.unpipe
          ? chunksOf(input)
          : input[Symbol.asyncIterator]();
      this.source = source;
      // These never resume, and a read would queue behind one that is stuck.
      const final = this.stream || this.source[Symbol.toStringTag] === 'AsyncGenerator' || isFailedListener(source);
      if (final && !this.done) checkResumed(this.stream ?? source, true);
    } catch (error) {
      return this.onError(error);
    }
    if (this.done) this.cancel();
    else this.read();
  }

  request(n: number): void {
    this.requested = addDemand(this.requested, n);
    if (!this.busy) this.read();
  }

  cancel(): void {
    const { source, sink, stream } = this;
    this.done = true;
    if (!source) return;
    this.source = undefined;
    // A read that never settles holds this reader.
    this.sink = NO_SINK;
    this.discard = discarderOf(sink);
    if (!source.return) return;
    markCancelled(stream ?? source, sink);
    cleanUp(sink, () => (this.pending && !stream ? this.unlessStuck(source.return!()) : source.return!()));
  }

  /** An iterator's `return` waits for its pending read, which may never settle. */
  private async unlessStuck(closing: unknown): Promise<unknown> {
    for (let jobs = 0; this.pending && jobs < PATIENCE; jobs++) await undefined;
    return this.pending ? runCleanup(() => closing) : closing;
  }

  private read(): void {
    this.busy = this.requested > 0;
    if (!this.busy || this.done) return;
    this.pending = true;
    try {
      Promise.resolve(this.source!.next()).then(this.onStep, this.onError);
    } catch (error) {
      // Deferred like a rejection: this may be a request made from inside a signal.
      queueMicrotask(() => this.onError(error));
    }
  }

  private readonly onStep = (step: IteratorResult<T>): void => {
    this.pending = false;
    try {
      if (this.done) return step?.done ? undefined : this.discard?.(step.value);
      if (!this.started) checkResumed(this.source!, step.done);
      else if (step.done) markExhausted(this.stream ?? this.source!, this.sink);
      this.started = true;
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
    const source = this.source;
    this.pending = false;
    this.source = undefined;
    if (this.done) return reportUnlessAbortError(error);
    this.done = true;
    if (source) markFailed(source, error);
    this.sink.onError(error);
  };
}
