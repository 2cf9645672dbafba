import { reportUndeliverable } from '../src/errors/report.js';

/** `onRefused` turns the compiler off. */
export const host: { onRefused: (() => void) | undefined } = { onRefused: undefined };

/** Generates code, or returns nothing while the compiler is off or where the host forbids it. */
export function generating<F>(write: () => F): F | undefined {
  if (!host.onRefused) return undefined;
  try {
    return write();
  } catch (error) {
    // A full stack passes. Hosts refuse with errors of several kinds, but only a faulty rule gives a SyntaxError.
    if ((error as Error | undefined)?.name === 'RangeError') return undefined;
    if ((error as Error | undefined)?.name === 'SyntaxError') reportUndeliverable(error);
    host.onRefused();
    return undefined;
  }
}
