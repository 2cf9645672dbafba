import { FlumeError } from '../../src/errors/errors.js';
import { COMPLETE } from '../../src/protocol/sentinels.js';
import { TransformInput, type TransformOperator } from './transform-input.js';
import { readableStreamOf } from './to-readable-stream.js';

/**
 * Makes an operator into a pair of web streams for `pipeThrough`. Aborting the writable side fails the operator's
 * source. When the readable side fails, is cancelled or ends early, as after `take`, the writable side fails, which
 * cancels whatever is piped into it.
 *
 * **Backpressure:** each read requests one item, and a write waits until the operator takes it. That holds for an
 * operator with many items out for each one in, too, which is why the pair is not an instance of `TransformStream`.
 *
 * @example
 * ```ts
 * import { from, splitLines, toTransformStream } from 'rxflume';
 *
 * const lines = new Blob(['a\nb']).stream().pipeThrough(toTransformStream(splitLines()));
 * from(lines).subscribe(console.log);
 * // a
 * // b
 * ```
 */
export function toTransformStream<T, R>(
  operator: TransformOperator<T, R>,
): { readonly writable: WritableStream<T>; readonly readable: ReadableStream<R> } {
  const input = new TransformInput('toTransformStream', operator);
  let controller: WritableStreamDefaultController;
  let endWrite: (() => void) | undefined;
  let failWrite: ((error: unknown) => void) | undefined;
  let closed = false;
  const writable = new WritableStream<T>({
    start(given): void {
      controller = given;
      // An abort waits for the running write, so that must not wait for a reader.
      given.signal?.addEventListener('abort', () => endWrite?.());
    },
    write: (item) =>
      new Promise((resolve, reject) => {
        failWrite = reject;
        input.write(item, (endWrite = resolve));
      }),
    close(): void {
      closed = true;
      input.end(COMPLETE);
    },
    abort: (reason) => input.end(reason),
  });
  const readable = readableStreamOf('toTransformStream', input.output, (signal) => {
    if (closed) return;
    const message = 'toTransformStream: the operator has completed, and takes no more input';
    const error = signal === COMPLETE ? new FlumeError(message, 'ERR_STREAM_CLOSED') : signal;
    controller.error(error);
    failWrite?.(error);
    input.discard();
  });
  return { writable, readable };
}
