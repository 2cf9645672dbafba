import { AsyncLocalStorage } from 'node:async_hooks';
import { createContextKey, ROOT_CONTEXT } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';

const storage = new AsyncLocalStorage<string>();
const manager = new AsyncLocalStorageContextManager().enable();
const key = createContextKey('user');

afterAll(() => {
  storage.disable();
  manager.disable();
});

/** The kinds of async context: how to run under a name, and how to read the current one. */
export const CONTEXTS: [kind: string, as: <R>(name: string, run: () => R) => R, current: () => unknown][] = [
  ['AsyncLocalStorage', (name, run) => storage.run(name, run), () => storage.getStore()],
  [
    'OpenTelemetry',
    (name, run) => manager.with(ROOT_CONTEXT.setValue(key, name), run),
    () => manager.active().getValue(key),
  ],
];
