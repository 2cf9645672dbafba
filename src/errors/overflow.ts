import { hooks } from '../protocol/hooks.js';
import { MissingBackpressureError } from './errors.js';
import { runCleanup } from './report.js';

/** How long an overflow error may wait behind items before it is logged. */
const PATIENCE_MS = 1000;

/** Overflow errors that neither the hook nor the console has been told of. */
const unheard = /* @__PURE__ */ new WeakSet<object>();

/** Builds the error of a full buffer, and tells the `onOverflow` hook at once. */
export function overflowError(
  source: string,
  capacity: number,
  advice = 'wait for demand. Request faster, or add onBackpressureBuffer, onBackpressureDrop or onBackpressureLatest',
): Error {
  const error = new MissingBackpressureError(`${source}: more than ${capacity} items ${advice}`);
  if (hooks.onOverflow) runCleanup(() => hooks.onOverflow!(error, source));
  else unheard.add(error);
  return error;
}

/** For an error that waits behind items. If it is an overflow, it is logged unless the result is called soon. */
export function warnOfStuckOverflow(error: unknown): (() => void) | undefined {
  if (!unheard.has(error as object)) return;
  const timer = setTimeout(() => {
    if (!unheard.delete(error as object)) return;
    console.warn(`rxflume: ${(error as Error).message}. The stream will fail once those items have been read.`);
  }, PATIENCE_MS);
  return () => clearTimeout(timer);
}
