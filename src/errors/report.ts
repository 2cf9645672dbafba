import { hooks } from '../protocol/hooks.js';

function throwLater(error: unknown): void {
  setTimeout(() => {
    throw error;
  });
}

function warn(error: unknown): void {
  console.warn('rxflume: error after its stream ended:', error);
}

function report(handler: (error: unknown) => void, error: unknown): void {
  try {
    handler(error);
  } catch (thrown) {
    throwLater(thrown);
  }
}

/** Reports an error that nobody handles. Never throws. */
export function reportUnhandled(error: unknown): void {
  report(hooks.onUnhandledError ?? throwLater, error);
}

/** Reports an error that came after the end or after cancel. Never throws. */
export function reportUndeliverable(error: unknown): void {
  report(hooks.onUndeliverableError ?? warn, error);
}

/** Runs clean-up code, whose failure has no stream left to go to. */
export function runCleanup(cleanup: () => unknown): void {
  try {
    const result = cleanup() as Partial<PromiseLike<unknown>> | undefined;
    result?.then?.(undefined, reportUndeliverable);
  } catch (error) {
    reportUndeliverable(error);
  }
}
