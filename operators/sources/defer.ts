import { checkFunction } from '../../src/errors/arguments.js';
import { assemble } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { refuse } from '../../src/stages/sinks.js';
import { innerOf, type FlowableOf, type InnerInput } from './input.js';

/**
 * Calls `factory` for each subscriber, and runs the stream that it returns.
 *
 * ```text
 * defer(() => -a-b-|)   -a-b-|
 * ```
 *
 * **Backpressure:** that of the stream.
 *
 * @example
 * ```ts
 * import { defer, just } from 'rxflume';
 *
 * let calls = 0;
 * const fresh = defer(() => just(++calls));
 * fresh.subscribe(console.log); // 1
 * fresh.subscribe(console.log); // 2
 * ```
 */
export function defer<I extends InnerInput>(factory: () => I): FlowableOf<I> {
  checkFunction('defer', 'factory', factory);
  return assemble<never>('defer', (sink) => {
    let source: Flowable<unknown>;
    try {
      source = innerOf('defer', factory());
    } catch (error) {
      return refuse(sink, error);
    }
    (source as Flowable<never>).attach(sink);
  });
}
