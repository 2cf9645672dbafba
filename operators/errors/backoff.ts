import { checkDuration, invalidArgument } from '../../src/errors/arguments.js';

/** How long to wait after the nth failure: `delay * factor ** (n - 1)`, at most `maxDelay`, less the jitter. */
export interface BackoffOptions {
  /** The wait after the first failure, in milliseconds. Without it there is no wait and no timer. */
  delay?: number | undefined;
  /** What each further failure multiplies the wait by; 1 by default, and 2 for the usual exponential backoff. */
  factor?: number | undefined;
  /** The longest wait; no limit by default. */
  maxDelay?: number | undefined;
  /** The largest share of each wait that is cut at random, from 0 (the default) to 1, so that clients spread out. */
  jitter?: number | undefined;
}

/** The wait after the nth failure. */
export type Backoff = (attempt: number) => number;

/** Checks the backoff options. Returns nothing when they ask for no wait. */
export function backoffOption(operator: string, options: BackoffOptions): Backoff | undefined {
  const { delay, factor = 1, maxDelay = Infinity, jitter = 0 } = options;
  checkDuration(operator, 'maxDelay', maxDelay);
  if (!(typeof factor === 'number' && factor >= 1)) {
    throw invalidArgument(operator, 'factor', 'a number of at least 1', factor, RangeError);
  }
  if (!(typeof jitter === 'number' && jitter >= 0 && jitter <= 1)) {
    throw invalidArgument(operator, 'jitter', 'a number from 0 to 1', jitter, RangeError);
  }
  if (delay === undefined) return;
  checkDuration(operator, 'delay', delay);
  // The power reaches Infinity in the end, and 0 times that is NaN.
  return (attempt) => delay && Math.min(delay * factor ** (attempt - 1), maxDelay) * (1 - jitter * Math.random());
}
