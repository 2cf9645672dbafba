import { nodeModule } from '../../schedulers/threads/node.js';
import { invalidArgument } from '../../src/errors/arguments.js';
import type { Work } from './messages.js';

/** Types do not exist at run time, so any export but the default must be named in the options too. */
export type Naming<K> = 'default' extends K ? unknown : { export: K };

/** The options argument, which only the default export can do without. */
export type OptionsFor<K, O> = 'default' extends K ? [options?: O] : [options: O & Naming<K>];

/** Checks the arguments that name the work. */
export function workOf(operator: string, moduleUrl: URL | string, name: unknown = 'default', moves: boolean): Work {
  if (typeof name !== 'string') throw invalidArgument(operator, 'export', 'a string', name);
  const url = absolute(typeof moduleUrl === 'string' ? moduleUrl : moduleUrl?.href);
  if (url !== undefined) return [url, name, moves];
  const expected = "an absolute URL or path, such as new URL('./work.js', import.meta.url)";
  throw invalidArgument(operator, 'moduleUrl', expected, moduleUrl);
}

/** A relative name is refused: the worker would resolve it against its own script, not the caller's. */
function absolute(name: unknown): string | undefined {
  if (typeof name !== 'string') return undefined;
  try {
    if (!/^([a-z]:)?[\\/]/i.test(name)) return new URL(name).href;
    return (nodeModule('url')?.pathToFileURL(name) ?? new URL(name, location.href)).href;
  } catch {
    return undefined;
  }
}
