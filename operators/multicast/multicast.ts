import { checkFunction, checkOptions, invalidArgument } from '../../src/errors/arguments.js';
import { operator } from '../../src/flowable/assembly.js';
import { Flowable } from '../../src/flowable/flowable.js';
import { refuse } from '../../src/stages/sinks.js';
import type { Sink } from '../../src/stages/stage.js';
import { withTeardown } from '../../src/stages/teardown.js';
import type { ReplayOptions } from '../../src/subjects/replay-buffer.js';
import { innerOf, type FlowableOf, type InnerInput } from '../sources/input.js';
import type { PrefetchOptions } from '../time/observe-on.js';
import { Connection, type ConnectedMulticaster } from './connection.js';
import { publishing } from './publish.js';
import { replaying } from './replay.js';

/** The options of {@link multicast}. */
export interface MulticastOptions extends PrefetchOptions {
  /** Shares as {@link replay} does, in place of {@link publish}: `true` for all the items, or the limits. */
  replay?: boolean | ReplayOptions | undefined;
}

/**
 * Lets `selector` use the source many times over one subscription to it, and emits what the selector's stream emits.
 * The source starts once that stream is subscribed, and is cancelled when it ends. Each subscriber has its own run.
 *
 * ```text
 * source                                      -a--b---c---|
 * multicast(s => zip([s, pipe(s, skip(1))]))  ----ab--bc--|
 * ```
 *
 * **Backpressure:** that of {@link publish}: the slowest use sets the pace, with a read-ahead of `prefetch`. So uses
 * that wait for each other, such as the inputs of a `zip` that are far apart, need `replay`, where the fastest does.
 *
 * @example
 * ```ts
 * import { count, multicast, pipe, range, toList, zip } from 'rxflume';
 *
 * pipe(
 *   range(1, 3),
 *   multicast((shared) => zip([pipe(shared, count()), pipe(shared, toList())])),
 * ).subscribe(console.log); // [ 3, [ 1, 2, 3 ] ]
 * ```
 */
export function multicast<T, I extends InnerInput>(
  selector: (shared: Flowable<T>) => I,
  options?: MulticastOptions,
): (source: Flowable<T>) => FlowableOf<I> {
  checkFunction('multicast', 'selector', selector);
  const makeMulticaster = multicasterOption(options);
  return operator<T, never>('multicast', (source, downstream) => {
    const multicaster = makeMulticaster() as ConnectedMulticaster<T>;
    let result: Flowable<unknown>;
    try {
      result = innerOf(
        'multicast',
        selector(new Flowable((sink) => multicaster.attach(sink), undefined, 'multicast', source)),
      );
    } catch (error) {
      return refuse(downstream, error);
    }
    const connection = new Connection(multicaster);
    result.attach(withTeardown(downstream as Sink<unknown>, () => connection.disposeFor(downstream), connection.sink!));
    connection.start(source);
  });
}

function multicasterOption(options: MulticastOptions | undefined): () => ConnectedMulticaster<unknown> {
  const { replay = false } = checkOptions('multicast', options);
  const published = publishing('multicast', options);
  if (typeof replay === 'boolean') return replay ? replaying('multicast', undefined) : published;
  if (typeof replay === 'object' && replay) return replaying('multicast', replay);
  throw invalidArgument('multicast', 'replay', 'true, false or { size, maxAge }', replay);
}
