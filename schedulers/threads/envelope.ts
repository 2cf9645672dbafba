/**
 * What crosses between a pool and a worker. Messages are tuples, which clone fast and have no names for a minifier to
 * change.
 */
export type Envelope =
  /** A message on the channel with this id. The first one opens it. */
  | [kind: 'message', id: number, message: unknown]
  /** To the worker: stop this channel's work. */
  | [kind: 'close', id: number]
  /** From the worker: it has nothing left to do, after this many envelopes. */
  | [kind: 'idle', received: number]
  /** From a Web Worker, which has no event for it: it is closing itself. */
  | [kind: 'exit'];

/** One end of the conversation between a flow and a thread. */
export interface Port<Out> {
  /** Throws when the message cannot be cloned, and then sends and moves nothing. */
  send(message: Out, transfer?: readonly object[]): void;
}
