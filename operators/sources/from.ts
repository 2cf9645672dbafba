import { assemble } from '../../src/flowable/assembly.js';
import { Flowable } from '../../src/flowable/flowable.js';
import { inputOf, type FlowableOf, type Input } from './input.js';

/**
 * Makes a Flowable of an array, typed array, iterable, promise, async iterable, `ReadableStream` or observable.
 *
 * ```text
 * from([a, b, c])   (abc|)
 * ```
 *
 * **Backpressure:** reads one item for each one requested, with no read-ahead, so the end of a generator is found by
 * the request after its last item. An observable cannot be slowed: up to 1,000,000 of its items stand in front of the
 * first stage that waits. Cancel calls an iterator's `return`, cancels a web stream, destroys a Node one and
 * unsubscribes from an observable. A generator or stream can be read once: if it was cut short, the next subscriber
 * fails. Use `defer` with `retry`.
 *
 * @example
 * ```ts
 * import { from } from 'rxflume';
 *
 * from(new Set(['a', 'b'])).subscribe(console.log);
 * // a
 * // b
 * ```
 */
export function from<I extends Input>(input: I): FlowableOf<I> {
  const flowable = inputOf('from', input);
  return (
    input instanceof Flowable ? input : assemble('from', flowable.start, flowable.data, undefined, flowable.live)
  ) as FlowableOf<I>;
}
