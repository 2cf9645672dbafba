interface Host {
  process?: {
    getBuiltinModule?(name: 'async_hooks'): {
      AsyncResource: new (type: string) => { runInAsyncScope<R>(run: () => R): R };
    };
  };
}

/**
 * Binds a function to the current async context, on a host that has `AsyncLocalStorage`. Whatever subscriptions share
 * calls back through this, or all of them would run in the context of the first.
 */
export function inCurrentContext<A extends unknown[], R>(run: (...args: A) => R): (...args: A) => R {
  const hooks = (globalThis as Host).process?.getBuiltinModule?.('async_hooks');
  if (!hooks) return run;
  const resource = new hooks.AsyncResource('rxflume');
  return (...args) => resource.runInAsyncScope(() => run(...args));
}
