import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { nextMacrotask } from '../../src/testing/real-time.js';

setFlagsFromString('--expose-gc');
const gc: () => void = runInNewContext('gc');

let pending: Promise<void> | undefined;

/** Collects garbage in a later task, when weak references can be cleared. Calls made meanwhile share the collection. */
export function collectGarbage(): Promise<void> {
  return (pending ??= nextMacrotask()
    .then(nextMacrotask)
    .then(() => {
      pending = undefined;
      gc();
    }));
}
