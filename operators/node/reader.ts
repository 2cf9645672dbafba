import { finished, type Readable } from 'node:stream';
import { reportUnlessAbortError } from '../../src/disposables/abort.js';
import { FlumeError } from '../../src/errors/errors.js';
import { PullDrain, type PullSource } from '../../src/drains/pull-drain.js';
import { runCleanup } from '../../src/errors/report.js';
import { COMPLETE, EMPTY, type Empty } from '../../src/protocol/sentinels.js';
import type { Sink } from '../../src/stages/stage.js';
import { closedError } from './stream-argument.js';

/** Two readers of one stream would each get some of its chunks. */
const taken = /* @__PURE__ */ new WeakSet<Readable>();

/** Reads a Node stream in paused mode, under demand. Open the drain, then `start` it. */
export class Reader<T> implements PullSource<T> {
  readonly puller: PullDrain<T>;
  private stream: Readable | undefined = undefined;
  private ending: unknown = EMPTY;
  private readonly wake = (): void => this.puller.drain();

  constructor(
    downstream: Sink<T>,
    private readonly name: string,
    private readonly onRelease?: () => void,
  ) {
    this.puller = new PullDrain(downstream, this);
  }

  /** Returns the stream, unless the subscription is already over. */
  start<S extends Readable>(open: () => S): S | undefined {
    try {
      const stream = open();
      if (stream.destroyed || stream.readableEnded || stream.errored) throw closedError(this.name, stream);
      if (taken.has(stream)) {
        throw new FlumeError(`${this.name}: the stream already has a subscriber. Add share`, 'ERR_STREAM_LOCKED');
      }
      taken.add((this.stream = stream));
      finished(stream, { writable: false }, (error) => this.onFinished(error));
      stream.on('readable', this.wake);
      if (this.puller.done) this.release();
      else this.wake();
      return this.puller.done ? undefined : stream;
    } catch (error) {
      this.puller.fail(error);
    }
  }

  /** Ends after the chunks that the stream holds. The first signal wins, so a cause wins over the close it leads to. */
  end(signal: unknown): void {
    if (this.ending === EMPTY) this.ending = signal;
    this.wake();
  }

  pull(): T | Empty {
    const chunk = this.stream ? (this.stream.read() as T | null) : null;
    return chunk === null ? EMPTY : chunk;
  }

  settle(): void {
    const stream = this.stream;
    if (!stream || (stream.readableLength > 0 && this.puller.requested === 0)) return;
    if (this.ending !== EMPTY) this.puller.end(this.ending);
    // A stream finds its end only when it is read, and completion needs no demand.
    else if (this.puller.requested === 0) stream.read(0);
  }

  release(): void {
    const stream = this.stream;
    this.stream = undefined;
    this.onRelease?.();
    stream?.off('readable', this.wake);
    // The other half of a duplex that has ended may still be in use.
    if (stream && this.ending !== COMPLETE) runCleanup(() => destroy(stream));
  }

  private onFinished(error: NodeJS.ErrnoException | null | undefined): void {
    if (!this.puller.done) this.end(error ?? COMPLETE);
    else if (error && this.ending === EMPTY && error.code !== 'ERR_STREAM_PREMATURE_CLOSE')
      reportUnlessAbortError(error);
  }
}

/** As in Node's own iterator, a server's request lets go of its socket first, so that a response can still be sent. */
function destroy(stream: Readable & { httpVersionMajor?: number; method?: string; socket?: unknown }): void {
  if (stream.httpVersionMajor === 1 && stream.method) stream.socket = null;
  stream.destroy();
}
