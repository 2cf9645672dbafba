import type * as Timers from 'node:timers';
import type * as Url from 'node:url';
import type * as WorkerThreads from 'node:worker_threads';

export interface NodeModules {
  readonly timers: typeof Timers;
  readonly url: typeof Url;
  readonly worker_threads: typeof WorkerThreads;
}

/** A module of Node's, or nothing in a browser. With no `import` of it, one build serves both, through any bundler. */
export function nodeModule<K extends keyof NodeModules>(name: K): NodeModules[K] | undefined {
  const { process } = globalThis as { process?: { getBuiltinModule?(name: K): NodeModules[K] } };
  return process?.getBuiltinModule?.(name);
}
