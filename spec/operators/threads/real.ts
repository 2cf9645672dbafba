import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { pipe, toList, toPromise, type Flowable } from '../../../index.js';
import { ThreadPool, type ThreadPoolOptions } from '../../../operators/threads/index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { workerScriptUrl } from '../../support/worker-script.js';

if (!existsSync(new URL(workerScriptUrl()))) throw new Error('Real workers run the built script: npm run build');

jest.setTimeout(30_000);

export const workUrl = (file: string) => pathToFileURL(join(__dirname, 'work', file));

export const listOf = <T>(flow: Flowable<T>) => pipe(flow, toList(), toPromise());
export const upTo = (length: number) => Array.from({ length }, (_, i) => i);
export const sharedInts = () => new Int32Array(new SharedArrayBuffer(8));

export async function outcomeOf(flow: Flowable<unknown>) {
  const { values, errors } = await pipe(flow, testSubscribe()).awaitDone(25_000);
  return { values, error: errors[0] as any };
}

/** Waits for something that another thread does. */
export async function until(condition: () => unknown) {
  while (!condition()) await sleep(2);
}

export function openGate(gate: Int32Array) {
  Atomics.store(gate, 0, 1);
  Atomics.notify(gate, 0);
}

const pools: ThreadPool[] = [];
afterAll(() => Promise.all(pools.map((pool) => pool.shutdown())));

/** A pool that is shut down after the file's tests. */
export function newPool(options: ThreadPoolOptions) {
  pools.push(new ThreadPool(options));
  return pools.at(-1)!;
}
