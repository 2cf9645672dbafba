import { Duplex, type Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { COMPLETE } from '../../src/protocol/sentinels.js';
import { TransformInput, type TransformOperator } from '../consume/transform-input.js';
import { feed } from './feed.js';

/**
 * Makes an operator into a Node `Duplex` in object mode, for `stream.pipeline` or `pipe`. Destroying it cancels the
 * operator. An error from the operator destroys it once the items before the error are read.
 *
 * Node gives a stream no quiet way to stop those before it. So when the operator completes early, as `take` does, up to
 * 1,024 more chunks are dropped, which lets a short input end normally. Past that, the stream is destroyed once the
 * next one has flushed its output, and `pipeline` destroys the rest, whatever they still hold, and reports
 * `ERR_STREAM_PREMATURE_CLOSE`. To stop a long input at once, with no error and no loss,
 * use {@link fromReadable} and {@link toWritable}.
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
  private readonly destinations = new Set<Writable>();
  private completed = false;
  private dropped = 0;

  constructor(private readonly input: TransformInput<T, R>) {
    super({ objectMode: true });
    feed('toTransform', this, input.output, () => {
      this.completed = true;
      input.discard();
    });
    // Node fails the writes that wait only once the running one has called back.
    this.once('close', () => input.discard());
  }

  override _write(item: T, _encoding: string, callback: () => void): void {
    if (this.completed) return ++this.dropped > MOST_DROPPED ? void this.closeAfterOutput() : callback();
    // Like any transform, it starts at the first write, with or without a reader.
    this.read(0);
    this.input.write(item, callback);
  }

  override _final(callback: () => void): void {
    this.read(0);
    this.input.end(COMPLETE);
    callback();
  }

  override pipe<D extends NodeJS.WritableStream>(destination: D, options?: { end?: boolean | undefined }): D {
    this.destinations.add(destination as NodeJS.WritableStream as Writable);
    return super.pipe(destination, options);
  }

  /** `pipeline` destroys every stream when one closes early, so the next one gets time to flush. */
  private async closeAfterOutput(): Promise<void> {
    await Promise.allSettled([finished(this, { writable: false })]);
    await new Promise((resolve) => setImmediate(resolve));
    const flushing = [...this.destinations].filter((destination) => destination.writableEnded);
    await Promise.allSettled(flushing.map((destination) => finished(destination)));
    this.destroy();
  }
}
