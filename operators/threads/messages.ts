import type { PackedError } from './packed-error.js';

/** A module's export, and whether the buffers in its results are moved. */
export type Work = [url: string, exportName: string, transfer: boolean];

/** The first message on a channel. */
export type Opening =
  | [kind: 'map', work: Work]
  | [kind: 'run', work: Work, args: readonly unknown[] | undefined, prefetch: number, discards: boolean];

/** To the thread of `mapOnThreads`. After a `threw`, it waits for `retry` or `skip`. */
export type MapOrder = [kind: 'items', items: unknown[]] | [kind: 'retry' | 'skip'];

/** From the thread of `mapOnThreads`, in the order of its items. */
export type MapReply =
  | [kind: 'results', results: unknown[], ms: number]
  | [kind: 'threw', error: PackedError, attempt: number]
  | [kind: 'error', error: PackedError]
  /** After a close: a call is still running, and no other will start. */
  | [kind: 'last call'];

/** Both ways for `runOnThreads`: the signals of the stream going that way, and demand for the one coming back. */
export type Signal =
  | [kind: 'items', items: unknown[]]
  | [kind: 'complete']
  | [kind: 'error', error: PackedError]
  /** The error is the one that came in, so the side that sent it can use the original. */
  | [kind: 'same error']
  /** From the thread, if the opening asked: an item that was given up there. */
  | [kind: 'discarded', item: unknown]
  | [kind: 'request', n: number];
