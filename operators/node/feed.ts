import type { Readable } from 'node:stream';
import { FlumeError } from '../../src/errors/errors.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { linkToEnd } from '../../src/flowable/end-link.js';
import { namedIterator } from '../consume/named-iterator.js';

/** Fills the readable side of a Node stream from a Flowable: it takes over `_read` and `_destroy`. */
export function feed(name: string, stream: Readable, source: Flowable<unknown>, onComplete?: () => void): void {
  const items = namedIterator(name, source);
  linkToEnd(stream, { end: items.sink });
  const push = (step: IteratorResult<unknown>): void => {
    if (stream.destroyed) return;
    if (step.done) {
      stream.push(null);
      onComplete?.();
    } else if (step.value !== null) stream.push(step.value);
    else throw new FlumeError(`${name}: a Node stream cannot carry null, which it takes for its end`, 'ERR_NULL_ITEM');
  };
  const fail = (cause: unknown): void => {
    void items.return();
    // Node takes a falsy error for none.
    const error = cause || new FlumeError(`${name}: the source failed with ${cause}`, 'ERR_FALSY_ERROR', { cause });
    destroyWhenRead(stream, error as Error);
  };
  stream._read = (): void => void items.next().then(push).catch(fail);
  stream._destroy = (error, callback): void => {
    const cleanup = items.return();
    // An abort signal does not wait for clean-up.
    if (error?.name === 'AbortError') callback(error);
    else void cleanup.then(() => callback(error));
  };
}

/** A destroyed stream keeps its buffer from its reader, and Node has no event for an empty buffer. */
function destroyWhenRead(stream: Readable, error: Error): void {
  if (stream.readableLength === 0) return void stream.destroy(error);
  const read = stream.read;
  stream.read = (size): unknown => {
    const chunk: unknown = read.call(stream, size);
    if (stream.readableLength === 0 || (chunk === null && size)) stream.destroy(error);
    return chunk;
  };
  // Wakes a reader that waits for more bytes than will now come.
  stream.emit('readable');
}
