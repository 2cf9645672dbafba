import { lossBy, lossError } from '../../schedulers/threads/spawn.js';
import { describe } from '../../src/errors/arguments.js';
import type { Work } from './messages.js';

export type Exported = (...args: unknown[]) => unknown;

type Exports = Record<string, unknown> & { default?: Record<string, unknown> };

/** Imports the function that a flow names. It runs in the worker. */
export async function load(operator: string, [url, name]: Work): Promise<Exported> {
  let exports: Exports;
  try {
    exports = (await import(/* @vite-ignore */ /* webpackIgnore: true */ url)) as Exports;
  } catch (cause) {
    throw lossError(operator, lossBy(cause, `cannot load ${url}`, 'ERR_THREAD_MODULE'));
  }
  // Node puts all of a CommonJS module's exports under `default`, and only those that it can spot beside it.
  const nested = Object.hasOwn(Object(exports.default) as object, name) ? exports.default![name] : undefined;
  const found = typeof exports[name] === 'function' ? exports[name] : (nested ?? exports[name]);
  if (typeof found === 'function') return found as Exported;
  const names = Object.keys(exports).join(', ') || 'nothing';
  const reason = `the export '${name}' of ${url} must be a function, got ${describe(found)}. The module exports ${names}`;
  throw lossError(operator, { reason, code: 'ERR_THREAD_EXPORT' });
}
