import { finished, type Writable } from 'node:stream';
import { inCurrentContext } from '../../src/protocol/context.js';
import { cleanUp } from '../../src/stages/cleanup.js';
import { discarderOf } from '../../src/stages/discard.js';
import { completeEmpty, DeferredScalarSubscription } from '../../src/stages/scalar.js';
import { COMPLETE, EMPTY } from '../../src/protocol/sentinels.js';
import type { Receiver } from '../../src/stages/sinks.js';
import { IDLE, type Sink, type Upstream } from '../../src/stages/stage.js';
import { destroyStream } from '../sources/streams.js';
import { closedError, ignore, isStandardOutput } from './stream-argument.js';
import { UnwrittenItems } from './unwritten-items.js';

/**
 * Writes a source to a Node stream, and ends its downstream once the writes are flushed. The stream may have other
 * writers, and calls back in the async context of any of them, so each callback is bound to this one's.
 */
export class Writer implements Receiver<unknown> {
  private readonly result: DeferredScalarSubscription<never>;
  private upstream: Upstream = IDLE;
  private stream: Writable | undefined = undefined;
  private unwatch: (() => void) | undefined = undefined;
  /** Writes whose callback has yet to come. */
  private pending = 0;
  private unwritten: UnwrittenItems | undefined = undefined;
  private full = false;
  private ending: unknown = EMPTY;

  /** With `owns`, the stream is ended on completion and destroyed otherwise. With `lazy`, `open` makes it. */
  constructor(
    private readonly downstream: Sink<never>,
    private readonly name: string,
    private readonly open: () => Writable,
    private owns: boolean,
    private readonly lazy = false,
  ) {
    this.result = new DeferredScalarSubscription(downstream, this);
  }

  onSubscribe(upstream: Upstream): void {
    this.upstream = upstream;
    this.downstream.onSubscribe(this.result);
    if (this.result.done && this.lazy) return;
    try {
      const stream = this.open();
      if (stream.destroyed || stream.writableEnded || stream.errored) throw closedError(this.name, stream);
      this.stream = stream;
      this.owns &&= !isStandardOutput(stream);
      const discard = discarderOf(this.downstream);
      this.unwritten = discard && new UnwrittenItems(stream, this.onWritten, discard);
      const onFinished = inCurrentContext((error?: unknown) => this.onFinished(stream, error));
      const cleanup = finished(stream, { readable: false }, onFinished);
      this.unwatch = (): void => {
        cleanup();
        stream.off('error', ignore);
      };
      stream.on('drain', this.onDrain);
    } catch (error) {
      return this.result.fail(error);
    }
    if (this.result.done) this.cancel();
    else upstream.request(1);
  }

  onNext(value: unknown): void {
    this.pending++;
    try {
      this.full = !(this.unwritten ? this.unwritten.write(value) : this.stream!.write(value, this.onWritten));
    } catch (error) {
      this.pending--;
      this.upstream.cancel();
      return this.onError(error);
    }
    if (!this.full) this.upstream.request(1);
  }

  onError(error: unknown): void {
    this.ending = error;
    this.settle();
  }

  onComplete(): void {
    this.ending = COMPLETE;
    if (!this.owns) return this.settle();
    try {
      this.stream!.end();
    } catch (error) {
      this.fail(error);
    }
  }

  /** Runs on cancel and before the terminal signal. */
  cancel(error?: unknown): void {
    const stream = this.stream;
    this.stream = undefined;
    this.upstream.cancel();
    if (!stream) return;
    stream.off('drain', this.onDrain);
    if (this.owns || stream.destroyed || stream.errored) this.unwritten?.discardBuffered();
    if (this.owns) cleanUp(this.downstream, () => destroyStream(stream, error));
    // A write that fails emits an error after its callback, and that needs a listener.
    else if (this.pending === 0) this.unwatch?.();
  }

  private readonly onDrain = inCurrentContext((): void => {
    if (!this.full) return;
    this.full = false;
    this.upstream.request(1);
  });

  private readonly onWritten = inCurrentContext((error?: Error | null): void => {
    if (error) return this.fail(this.stream?.errored ?? error);
    if (--this.pending > 0) return;
    if (this.stream) this.settle();
    else if (!this.owns) this.unwatch?.();
  });

  /** The source has failed, and the writes before that are acknowledged. */
  protected afterLastWrite(fail: () => void): void {
    fail();
  }

  private settle(): void {
    // Test runners replace the `write` of the standard streams with one that never calls back.
    if (this.ending !== EMPTY && !this.full && isStandardOutput(this.stream) && this.stream!.writableLength === 0) {
      this.pending = 0;
    }
    if (this.pending > 0 || this.ending === EMPTY) return;
    if (this.ending !== COMPLETE) this.afterLastWrite(() => this.fail(this.ending));
    else if (!this.owns) completeEmpty(this.result);
  }

  private onFinished(stream: Writable, error: unknown): void {
    if (error || this.ending !== COMPLETE) return this.fail(error ?? closedError(this.name, stream));
    // The readable half of a duplex may still be in use.
    this.owns = false;
    completeEmpty(this.result);
  }

  /** One failure shows in several ways. The first wins, and the source's error is older than any of them. */
  private fail(error: unknown): void {
    if (this.result.done || !this.stream) return;
    if (this.ending !== EMPTY && this.ending !== COMPLETE) error = this.ending;
    this.cancel(error);
    this.result.fail(error);
  }
}
