import { checkFunction } from '../../src/errors/arguments.js';
import { assemble } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { refuse } from '../../src/stages/sinks.js';

/**
 * Fails at once, with an error made for each subscriber. It never completes, so it fits where any stream type is wanted.
 *
 * ```text
 * throwError(f)   #
 * ```
 *
 * **Backpressure:** needs no demand.
 *
 * @example
 * ```ts
 * import { throwError } from 'rxflume';
 *
 * throwError(() => new Error('boom')).subscribe({ error: (error) => console.log(String(error)) }); // Error: boom
 * ```
 */
export function throwError(makeError: () => unknown): Flowable<never, never> {
  checkFunction('throwError', 'makeError', makeError);
  return assemble('throwError', (sink) => {
    let error: unknown;
    try {
      error = makeError();
    } catch (thrown) {
      error = thrown;
    }
    refuse(sink, error);
  });
}
