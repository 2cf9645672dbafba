import { finished, type Readable } from 'node:stream';
import { reportUnlessAbortError } from '../../src/disposables/abort.js';
import { FlumeError } from '../../src/errors/errors.js';
import { PullDrain, type PullSource } from '../../src/drains/pull-drain.js';
import { inCurrentContext } from '../../src/protocol/context.js';
import { COMPLETE, EMPTY, type Empty } from '../../src/protocol/sentinels.js';
import { cleanUp } from '../../src/stages/cleanup.js';
import { discarderOf } from '../../src/stages/discard.js';
import type { Sink } from '../../src/stages/stage.js';
import { destroyReadable, taken } from '../sources/streams.js';
import { closedError } from './stream-argument.js';

/** Reads a Node stream in paused mode, under demand. Open the drain, then `start` it. */
export class Reader<T> implements PullSource<T> {
  readonly puller: PullDrain<T>;
  /** For `inspect`: the stage that writes to the stream, if it is a duplex. */
  readsFrom: Sink<never> | undefined = undefined;
  private stream: Readable | undefined = undefined;
  private ending: unknown = EMPTY;
  /** A stream's events come in the context of whoever fills it, or of the first user of a pooled socket. */
  private readonly wake = inCurrentContext((): void => this.puller.drain());
  private failure: unknown = EMPTY;

  constructor(
    private readonly downstream: Sink<T>,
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

  /** However the stream ends from here on, it ends with this error. */
  failAtEnd(error: unknown): void {
    if (this.ending === EMPTY || this.ending === COMPLETE) this.failure = error;
  }

  pull(): T | Empty {
    const chunk = this.stream ? (this.stream.read() as T | null) : null;
    return chunk === null ? EMPTY : chunk;
  }

  settle(): void {
    const stream = this.stream;
    if (!stream || (stream.readableLength > 0 && this.puller.requested === 0)) return;
    if (this.ending !== EMPTY) this.puller.end(this.failure === EMPTY ? this.ending : this.failure);
    // A stream finds its end only when it is read, and completion needs no demand.
    else if (this.puller.requested === 0) stream.read(0);
  }

  release(): void {
    const stream = this.stream;
    this.stream = undefined;
    this.onRelease?.();
    stream?.off('readable', this.wake);
    // The other half of a duplex that has ended may still be in use.
    if (!stream || this.ending === COMPLETE) return;
    cleanUp(this.downstream, () => destroyReadable(stream));
    const discard = discarderOf(this.downstream);
    if (discard) for (let chunk; (chunk = stream.read() as unknown) !== null;) discard(chunk);
  }

  private onFinished(error: NodeJS.ErrnoException | null | undefined): void {
    if (!this.puller.done) this.end(error ?? COMPLETE);
    else if (error && this.ending === EMPTY && error.code !== 'ERR_STREAM_PREMATURE_CLOSE')
      reportUnlessAbortError(error);
  }
}
