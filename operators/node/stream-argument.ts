import type { Readable, Writable } from 'node:stream';
import { invalidArgument } from '../../src/errors/arguments.js';
import { FlumeError } from '../../src/errors/errors.js';
import { refusal } from '../sources/one-shot.js';

const METHODS = { Readable: ['read'], Writable: ['write'], Duplex: ['read', 'write'] };

/** Checks a stream, or a function that makes one, and returns the function that gets it for a subscription. */
export function streamArgument<S extends Readable | Writable>(
  operator: string,
  kind: keyof typeof METHODS,
  given: S | (() => S),
): () => S {
  const adopt = (name: string, stream: S): S => {
    const methods = Object(stream) as Record<string, unknown>;
    if (![...METHODS[kind], 'on', 'destroy'].every((method) => typeof methods[method] === 'function')) {
      throw invalidArgument(operator, name, `a Node ${kind}`, stream);
    }
    // An error that comes before the subscription would crash the process. The stream keeps it in `errored`.
    if (!isStandardOutput(stream) && !stream.listeners('error').includes(ignore)) stream.on('error', ignore);
    return stream;
  };
  if (typeof given === 'function') return () => adopt("the callback's result", given());
  adopt('stream', given);
  return () => given;
}

export function isStandardOutput(stream: unknown): boolean {
  return stream === process.stdout || stream === process.stderr;
}

/** The error of a stream that can no longer be used: its own, if it has one. */
export function closedError(operator: string, stream: Readable | Writable): unknown {
  const message = `${operator}: the stream has already ended or been destroyed. To use one for each subscription, pass a function that makes it`;
  return refusal(stream, stream.errored ?? new FlumeError(message, 'ERR_STREAM_CLOSED'));
}

export function ignore(): void {}
