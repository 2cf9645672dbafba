import { Transform, type Duplex } from 'node:stream';

/** How long a duplex must be silent for its output to count as complete, and how long it may go on at most. */
const SILENCE = 500;
const LONGEST_WAIT = 10_000;

interface Zlib {
  reset(): void;
  flush(callback: () => void): void;
}

/**
 * Calls `then` once a duplex that has acknowledged its writes has made their output, and returns the function that
 * stops waiting. Ending the duplex would tell exactly, but it would take that for the end of the data, and might commit.
 */
export function afterLateOutput(duplex: Duplex & Partial<Zlib>, then: () => void): (() => void) | undefined {
  if (duplex.flush && duplex.reset) duplex.flush(then);
  // A transform that could hold output back would need a flush step, or it would lose it at every end.
  else if (duplex instanceof Transform && !duplex._flush && duplex._final === Transform.prototype._final) then();
  else return afterSilence(duplex, then);
}

function afterSilence(duplex: Duplex, then: () => void): () => void {
  const deadline = setTimeout(then, LONGEST_WAIT);
  let timer: NodeJS.Timeout | undefined;
  const restart = (): void => {
    clearTimeout(timer);
    // While chunks wait for demand, backpressure may be what silences it.
    timer = setTimeout(() => (duplex.readableLength > 0 ? restart() : then()), SILENCE);
  };
  restart();
  // A stream with a 'readable' listener emits this for each chunk that is read, and does not begin to flow.
  duplex.on('data', restart);
  return () => {
    clearTimeout(timer);
    clearTimeout(deadline);
    duplex.off('data', restart);
  };
}
