import { checkChoice } from '../../src/errors/arguments.js';

/**
 * What to do about an item whose callback failed.
 *
 * - `'stop'`: cancel the source and complete.
 * - `'error'`: cancel the source and fail with the error.
 * - `'skip'`: drop the item and go on.
 * - `'retry'`: call the callback again with the same item.
 */
export type FailureAction = 'stop' | 'error' | 'skip' | 'retry';

/**
 * A {@link FailureAction}, or a function that picks one. `attempt` counts the failures of the current item, from 1.
 * What the function throws fails the stream.
 */
export type FailureHandler<A extends FailureAction = FailureAction> = A | ((error: unknown, attempt: number) => A);

/** A checked handler. It throws what the stream must fail with, so `'error'` is never returned. */
export type FailurePolicy = (error: unknown, attempt: number) => Exclude<FailureAction, 'error'>;

const ACTIONS = ['stop', 'error', 'skip', 'retry'] as const;

/** Checks the handler that `operator` got as its argument or option `name`. */
export function failurePolicy(operator: string, name: string, handler: FailureHandler): FailurePolicy {
  if (typeof handler !== 'function') checkChoice(operator, name, handler, ACTIONS);
  return (error, attempt) => {
    const action = typeof handler === 'function' ? handler(error, attempt) : handler;
    if (action === 'error') throw error;
    return checkChoice(operator, `the result of ${name}`, action, ACTIONS) as typeof action;
  };
}
