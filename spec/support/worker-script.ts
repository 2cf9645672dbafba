// Stands in for schedulers/threads/worker-script.ts, whose `import.meta` Jest cannot load. Workers run the built script.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

export const workerScriptUrl = () => pathToFileURL(resolve(__dirname, '../../dist/esm/thread-worker.js')).href;
