/**
 * What crosses between a pool and a worker. Messages are tuples, which clone fast and have no names for a minifier to
 * change.
 */
export type Envelope =
  /** A message on the channel with this id. The first one opens it. */
  | [kind: 'message', id: number, message: unknown]
  /** The messages that follow are on this channel. One that cannot be read does not tell its own. */
  | [kind: 'channel', id: number]
  /** To the worker: stop this channel's work, and if `handBack`, send what is left of it and then `closed`. */
  | [kind: 'close', id: number, handBack: boolean]
  | [kind: 'closed', id: number]
  /** From the worker: it could not read the message that opens this channel. */
  | [kind: 'refused', id: number, reason: string]
  /** From the worker: it has nothing left to do, after this many envelopes. */
  | [kind: 'idle', received: number]
  /** From a Web Worker, which has no event for it: it is closing itself. */
  | [kind: 'exit'];

/** One end of the conversation between a flow and a thread. */
export interface Port<Out> {
  /** Throws when the message cannot be cloned, and then sends and moves nothing. */
  send(message: Out, transfer?: readonly object[]): void;
}

/** All that a browser tells of why. */
export const NOT_READ = 'the message could not be read';

export type Post = (envelope: Envelope, transfer?: readonly object[]) => void;

/** Makes the function that sends a message on a channel, and that announces each change of channel. */
export function messageSender(post: Post): (id: number, message: unknown, transfer?: readonly object[]) => void {
  let current = 0;
  return (id, message, transfer) => {
    if (id !== current) post(['channel', id]);
    current = id;
    post(['message', id, message], transfer);
  };
}
