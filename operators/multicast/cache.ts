import { operator } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import { ReplayBuffer } from '../../src/subjects/replay-buffer.js';
import { ReplayMulticaster } from '../../src/subjects/replay-multicaster.js';
import { Connection } from './connection.js';

/**
 * Runs the source once, from the first subscription to its end, and replays all of it to every subscriber, an error
 * too. Cancelling does not stop the source; for that, use {@link shareReplay}.
 *
 * ```text
 * source   -a-b-|
 * first    -a-b-|
 * late             (ab|)
 * ```
 *
 * **Backpressure:** asks the source for everything, and keeps it all. Each subscriber reads at its own pace.
 *
 * @example
 * ```ts
 * import { cache, fromCallable, pipe } from 'rxflume';
 *
 * let calls = 0;
 * const once = pipe(fromCallable(() => ++calls), cache());
 * once.subscribe(console.log); // 1
 * once.subscribe(console.log); // 1
 * ```
 */
export function cache<T>(): MappingOperator<T> {
  return (input) => {
    const multicaster = new ReplayMulticaster<T>(
      'cache',
      new ReplayBuffer(Infinity, Infinity, undefined),
      'everything',
    );
    const connection = new Connection(multicaster);
    return operator<T, T>('cache', (source, downstream) => {
      multicaster.attach(downstream);
      connection.start(source);
    })(input);
  };
}
