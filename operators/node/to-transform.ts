import { Duplex } from 'node:stream';
import { COMPLETE } from '../../src/protocol/sentinels.js';
import { TransformInput, type TransformOperator } from '../consume/transform-input.js';
import { feed } from './feed.js';
import { PipeChain } from './pipe-chain.js';
import { ignore } from './stream-argument.js';

/**
 * Makes an operator into a Node `Duplex` in object mode, for `stream.pipeline` or `pipe`. Destroying it cancels the
 * operator. An error from the operator destroys it once the items before the error are read.
 *
 * Node gives a stream no quiet way to stop those before it. So when the operator completes early, as `take` does, up to
 * 1,024 more chunks are dropped, which lets a short input end normally. Past that, the stream is destroyed once
 * those after it have flushed its output, and `pipeline` reports `ERR_STREAM_PREMATURE_CLOSE`. Stages after a function
 * in the pipeline cannot be watched, and get half a second. To stop a long input at once and with no error, use
 * {@link fromReadable} and {@link toWritable}.
 *
 * **Backpressure:** a write waits until the operator takes it. Each side buffers up to 16 items.
 *
 * @example
 * ```ts
 * import { Readable } from 'node:stream';
 * import { pipeline } from 'node:stream/promises';
 * import { map } from 'rxflume';
 * import { toTransform } from 'rxflume/node';
 *
 * await pipeline(Readable.from([1, 2]), toTransform(map((x: number) => `${x * 2}\n`)), process.stdout);
 * // 2
 * // 4
 * ```
 */
export function toTransform<T, R>(operator: TransformOperator<T, R>): Duplex {
  return new OperatorDuplex(new TransformInput('toTransform', operator));
}

const MOST_DROPPED = 1024;

class OperatorDuplex<T, R> extends Duplex {
  private readonly chain = new PipeChain(this);
  private completed = false;
  private dropped = 0;

  constructor(private readonly input: TransformInput<T, R>) {
    super({ objectMode: true });
    feed('toTransform', this, input.output, () => {
      this.completed = true;
      this.chain.trace();
      input.discard();
    });
    // Node fails the writes that wait only once the running one has called back.
    this.once('close', () => input.discard());
  }

  override _write(item: T, _encoding: string, callback: () => void): void {
    if (this.completed) return this.dropChunk(item, callback);
    // Like any transform, it starts at the first write, with or without a reader.
    this.read(0);
    this.input.write(item, callback);
  }

  override _final(callback: () => void): void {
    this.read(0);
    this.input.end(COMPLETE);
    callback();
  }

  /** Node's iterator destroys a stream at the end of its output, which would abort a pipeline that is still writing. */
  override async *[Symbol.asyncIterator](): AsyncGenerator<R, undefined> {
    try {
      yield* this.iterator({ destroyOnReturn: false }) as AsyncIterable<R>;
    } finally {
      if (!this.readableEnded) {
        const error = Object.assign(new Error('toTransform: its reader left'), {
          name: 'AbortError',
          code: 'ABORT_ERR',
        });
        this.on('error', ignore).destroy(error);
      }
    }
  }

  private dropChunk(item: T, callback: () => void): void {
    this.input.discardItem?.(item);
    this.chain.trace();
    if (++this.dropped <= MOST_DROPPED) callback();
    // `pipeline` destroys every stream when one closes early.
    else void this.chain.flushed().then(() => this.destroy());
  }
}
