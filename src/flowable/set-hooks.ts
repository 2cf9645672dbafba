import { checkChoice, checkOptionalFunction, checkOptions, invalidArgument } from '../errors/arguments.js';
import { checkSource } from './assembly.js';
import { hooks, type AssemblyHook, type Hooks } from '../protocol/hooks.js';
import { isSubscriber } from '../protocol/protocol.js';
import { reportUnhandled } from '../errors/report.js';
import { checkScheduler } from '../time/scheduler.js';

const NAMES = [
  'onUnhandledError',
  'onUndeliverableError',
  'onOverflow',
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
  if (changes?.onSubscribe)
    hooks.onSubscribe = checked('onSubscribe', changes.onSubscribe, 'a Subscriber', isSubscriber);
  if (changes?.onSchedule) hooks.onSchedule = checked('onSchedule', changes.onSchedule, 'a function', isFunction);
}

/** Removes every hook. */
export function resetHooks(): void {
  for (const name of NAMES) hooks[name] = undefined;
}

const isFunction = (value: unknown): boolean => typeof value === 'function';

/** A hook that returns something by accident, as a short arrow function does, is reported and its result ignored. */
function checked<A extends unknown[], R>(
  name: string,
  hook: (...args: A) => R | void,
  expected: string,
  fits: (result: R) => boolean,
): (...args: A) => R | void {
  return (...args) => {
    const result = hook(...args) ?? undefined;
    if (result === undefined || result === args.at(-1) || fits(result)) return result;
    reportUnhandled(invalidArgument(name, "the hook's result", `${expected} or nothing`, result));
  };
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
