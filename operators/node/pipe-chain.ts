import type { Duplex, Readable } from 'node:stream';
import { finished } from 'node:stream/promises';

/** How long the stages behind an iterator get, since nothing shows when they have finished. */
const GRACE = 500;

/** The streams that one stream's output is piped through. */
export class PipeChain {
  private readonly destinations = new Map<Readable, Duplex[]>();

  constructor(private readonly head: Readable) {}

  /** Notes the pipes that are there now. A stream forgets its own when it ends. */
  trace(stream = this.head, seen = new Set([stream])): void {
    // Node has no public list of a stream's pipes.
    const { _readableState: state } = stream as { _readableState?: { pipes?: unknown } };
    const pipes = Array.isArray(state?.pipes) ? (state.pipes as Duplex[]).filter((next) => !seen.has(next)) : [];
    if (pipes.length > 0) this.destinations.set(stream, pipes);
    for (const next of this.destinations.get(stream) ?? []) this.trace(next, seen.add(next));
  }

  /** Resolves once the end of the output has gone through every stream. */
  async flushed(stream = this.head): Promise<void> {
    const destinations = this.destinations.get(stream);
    const iterated = !destinations && stream.listenerCount('readable') > 0;
    if (!destinations && !iterated && stream !== this.head) return;
    await Promise.allSettled([finished(stream, { writable: false })]);
    await new Promise((resolve) => (destinations ? setImmediate(resolve) : setTimeout(resolve, GRACE)));
    const ended = destinations?.filter((next) => next.writableEnded) ?? [];
    await Promise.allSettled(ended.flatMap((next) => [finished(next, { readable: false }), this.flushed(next)]));
  }
}
