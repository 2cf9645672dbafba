import type { Duplex } from 'node:stream';
import { checkFunction } from '../../src/errors/arguments.js';
import { operator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { listen, sinkOf } from '../../src/stages/sinks.js';
import type { Sink } from '../../src/stages/stage.js';
import { afterLateOutput } from './late-output.js';
import { Reader } from './reader.js';
import { ignore, streamArgument } from './stream-argument.js';
import { Writer } from './writer.js';

/**
 * Sends the items through a Node `Duplex`, such as a zlib stream, made anew for each subscriber. An error from the
 * source or the duplex comes after the output before it. The duplex is destroyed on cancel and on an error, and the
 * source is cancelled when the output ends.
 *
 * When the source fails, the duplex is not ended, which would pass for the end of the data. A zlib stream is flushed.
 * One that may answer later than it acknowledges a write, as a child process does, is read until it has been silent
 * for half a second, or for ten seconds at most.
 *
 * ```text
 * source                -a--b-|
 * through(createGzip)   -------(z|)
 * ```
 *
 * **Backpressure:** reads ahead until the two buffers of the duplex are full.
 *
 * @typeParam R What the duplex puts out.
 *
 * @example
 * ```ts
 * import { createGunzip, gzipSync } from 'node:zlib';
 * import { just, pipe, splitLines } from 'rxflume';
 * import { through } from 'rxflume/node';
 *
 * pipe(just(gzipSync('a\nb')), through(() => createGunzip()), splitLines()).subscribe(console.log);
 * // a
 * // b
 * ```
 */
export function through<R = Buffer>(makeDuplex: () => Duplex): Operator<unknown, R> {
  checkFunction('through', 'makeDuplex', makeDuplex);
  const open = streamArgument('through', 'Duplex', makeDuplex);
  return operator<unknown, R>('through', (source, downstream) => {
    const writing = listen(downstream, ignore, (error) => reader.end(error), ignore);
    const reader: Reader<R> = new Reader(downstream, 'through', () => writing.cancel());
    reader.puller.open();
    const duplex = reader.puller.done ? undefined : reader.start(open);
    const input = sinkOf(downstream, new DuplexWriter(writing, duplex!, reader));
    reader.readsFrom = input;
    // A source that holds an open stream closes it only when it is cancelled.
    if (!duplex) input.cancel();
    source.attach(input);
  });
}

/** Holds the source's error back until the duplex has put out what it will for the items before it. */
class DuplexWriter extends Writer {
  private stopWaiting: (() => void) | undefined = undefined;

  constructor(
    downstream: Sink<never>,
    private readonly duplex: Duplex,
    private readonly reader: Pick<Reader<unknown>, 'failAtEnd'>,
  ) {
    super(downstream, 'through', () => duplex, true);
  }

  override onError(error: unknown): void {
    this.reader.failAtEnd(error);
    super.onError(error);
  }

  override cancel(error?: unknown): void {
    this.stopWaiting?.();
    super.cancel(error);
  }

  protected override afterLastWrite(fail: () => void): void {
    this.stopWaiting = afterLateOutput(this.duplex, fail);
  }
}
