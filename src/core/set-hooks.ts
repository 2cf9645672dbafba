import { checkChoice, checkOptionalFunction, checkOptions } from './arguments.js';
import { checkSource } from './assembly.js';
import { hooks, type AssemblyHook, type Hooks } from './hooks.js';
import { checkScheduler } from './scheduler.js';

const NAMES = [
  'onUnhandledError',
  'onUndeliverableError',
  'onAssembly',
  'onSubscribe',
  'onSchedule',
  'scheduler',
] as const;

/**
 * Installs process-wide hooks. Hooks that are not named stay as they are; `undefined` removes one.
 *
 * @example
 * ```ts
 * import { resetHooks, setHooks, throwError } from 'rxflume';
 *
 * setHooks({ onUnhandledError: (error) => console.log('unhandled:', error) });
 * throwError(() => 'boom').subscribe(); // unhandled: boom
 * resetHooks();
 * ```
 */
export function setHooks(changes: Hooks): void {
  for (const [name, hook] of Object.entries(checkOptions('setHooks', changes))) {
    checkChoice<string>('setHooks', 'each key', name, NAMES);
    if (name !== 'scheduler') checkOptionalFunction('setHooks', name, hook);
    else if (hook !== undefined) checkScheduler('setHooks', hook);
  }
  Object.assign(hooks, changes);
  if (changes?.onAssembly) hooks.onAssembly = withoutRecursion(changes.onAssembly);
}

/** Removes every hook. */
export function resetHooks(): void {
  for (const name of NAMES) hooks[name] = undefined;
}

/** An assembly hook may apply operators; they must not call it again. */
function withoutRecursion(hook: NonNullable<Hooks['onAssembly']>): AssemblyHook {
  let running = false;
  return (flowable, name, origin) => {
    if (running) return flowable;
    running = true;
    hooks.origin = origin ?? new Error();
    try {
      return checkSource('onAssembly', hook(flowable, name) ?? flowable);
    } finally {
      running = false;
      hooks.origin = undefined;
    }
  };
}
