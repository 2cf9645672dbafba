import { reportUnlessAbortError } from '../../src/disposables/abort.js';
import { invalidArgument } from '../../src/errors/arguments.js';
import { reportUndeliverable } from '../../src/errors/report.js';
import { refusal, interruptionOf } from './one-shot.js';

/** The part of a WHATWG `ReadableStream` that {@link from} uses. */
export interface ReadableStreamLike<T> {
  getReader(): {
    read(): Promise<{ done: false; value: T } | { done: true; value?: unknown }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** The part of a Node stream that closing it takes. */
export interface NodeStream {
  readonly closed?: boolean;
  on(event: 'error' | 'close', listener: (error: unknown) => void): unknown;
  destroy(error?: Error): unknown;
}

/** The part of a Node `Readable` that `from` uses. */
export interface NodeReadable<T> extends NodeStream, AsyncIterable<T> {
  readonly unpipe: unknown;
  readonly readable?: boolean;
  readonly writable?: boolean;
  readonly httpVersionMajor?: number;
  readonly method?: string;
  socket?: unknown;
  read(): T | null;
  iterator?(options: { destroyOnReturn: boolean }): AsyncIterator<T>;
}

/** The Node streams that have a reader. A second one would get only some of the chunks. */
export const taken = /* @__PURE__ */ new WeakSet<object>();

const LONGEST_CLOSE = 250;

/**
 * Waits for a stream to close, but not for long. Some never do, and nothing tells them from slow ones: one branch of a
 * `tee` waits for the other, and a file stream on a pipe for its next byte.
 */
export function waitForClose(closing: Promise<unknown>): Promise<unknown> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, LONGEST_CLOSE);
    void closing.catch(reportUndeliverable).then(() => resolve(clearTimeout(timer)));
  });
}

/** Destroys a Node stream, and returns a promise if it does not close at once. */
export function destroyStream(stream: NodeStream, error?: unknown): Promise<unknown> | undefined {
  stream.destroy(error as Error | undefined);
  if (stream.closed === false) return waitForClose(new Promise((resolve) => stream.on('close', resolve)));
}

/** As in Node's own iterator, a server's request lets go of its socket first, so that a response can still be sent. */
export function destroyReadable(stream: NodeReadable<unknown>): Promise<unknown> | undefined {
  if (stream.httpVersionMajor === 1 && stream.method) stream.socket = null;
  return destroyStream(stream);
}

/** Reads through a reader, whose `cancel`, unlike an iterator's `return`, does not wait for a pending read. */
export function readerOf<T>(stream: ReadableStreamLike<T>): AsyncIterator<T> {
  const failure = interruptionOf(stream);
  if (failure) {
    const error = invalidArgument(
      'from',
      'input',
      'a stream, not a cancelled one or one that a failure has spent (use defer)',
      stream,
    );
    throw refusal(stream, Object.assign(error, { cause: failure.error }));
  }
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
      reader.releaseLock();
      return waitForClose(result) as Promise<never>;
    },
  };
}

/**
 * Reads a Node stream. Its own iterator loses the chunks in front of an error, destroys the other half of a duplex at
 * the end, and has a `return` that waits for a pending read and does nothing before one.
 */
export function chunksOf<T>(stream: NodeReadable<T>): AsyncIterator<T> {
  if (taken.has(stream) && stream.readable) {
    throw Object.assign(new Error('from: the stream already has a subscriber. Add share'), {
      code: 'ERR_STREAM_LOCKED',
    });
  }
  taken.add(stream);
  const chunks = (stream.writable && stream.iterator?.({ destroyOnReturn: false })) || stream[Symbol.asyncIterator]();
  let failed: Promise<IteratorResult<T>> | undefined;
  let cancelled = false;
  return {
    next(): Promise<IteratorResult<T>> {
      const step = failed ?? chunks.next();
      return step.catch((error: unknown) => {
        failed = step;
        if (cancelled) return { done: true, value: undefined };
        const value = stream.read();
        if (value === null) throw error;
        return { value };
      });
    },
    return(): Promise<IteratorResult<T>> {
      cancelled = true;
      stream.on('error', reportUnlessAbortError);
      return destroyReadable(stream) as Promise<never>;
    },
  };
}
