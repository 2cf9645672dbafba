import { checkOptions, invalidArgument } from '../errors/arguments.js';
import type { SignalOptions } from '../protocol/protocol.js';
import { reportUndeliverable } from '../errors/report.js';

/** Reads the `signal` option. */
export function signalOption(operator: string, options: SignalOptions | undefined): AbortSignal | undefined {
  const { signal } = checkOptions(operator, options);
  if (signal !== undefined && !signal?.addEventListener) {
    throw invalidArgument(operator, 'signal', 'an AbortSignal', signal);
  }
  return signal;
}

/** The listeners of one signal, behind a single one of the host's: its own list is slow to search, and warns when long. */
class AbortListeners extends Set<() => void> {
  handleEvent(): void {
    for (const listener of this) listener();
  }
}

const listenersOf = /* @__PURE__ */ new WeakMap<AbortSignal, AbortListeners>();

/** Calls `listener`, which must not throw, on abort. Returns the function that stops listening. */
export function onAbort(signal: AbortSignal, listener: () => void): () => void {
  const listeners = listenersOf.get(signal) ?? new AbortListeners();
  if (listeners.size === 0) signal.addEventListener('abort', listeners);
  listenersOf.set(signal, listeners.add(listener));
  return () => {
    listeners.delete(listener);
    if (listeners.size === 0) signal.removeEventListener('abort', listeners);
  };
}

/** Reports the failure of work that we stopped, unless it is an abort. */
export function reportUnlessAbortError(error: unknown): void {
  if ((error as Error | undefined)?.name !== 'AbortError') reportUndeliverable(error);
}

/** Reports the failure of work that we stopped with `signal`, unless stopping it is what caused the failure. */
export function reportUnlessAborted(error: unknown, signal: AbortSignal | undefined): void {
  const ours = signal?.aborted && [error, (error as Error | undefined)?.cause].includes(signal.reason);
  if (!ours) reportUnlessAbortError(error);
}
