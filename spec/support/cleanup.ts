import type { Flowable } from '../../index.js';
import { pendingCleanup } from '../../src/stages/cleanup.js';
import { behavior, NO_SINK, Stage } from '../../src/stages/stage.js';
import { turns } from './turns.js';

const ignoring = behavior({ onNext(): void {}, start(): void {}, error(): void {}, complete(): void {} });

/** Subscribes, requests and lets the source get on. `cancel` returns what an end that awaits clean-up would wait for. */
export async function subscribeAwaiting(source: Flowable<unknown>, requested = 1) {
  const end = new Stage(NO_SINK, ignoring, undefined);
  source.attach(end);
  if (requested > 0) end.request(requested);
  await turns(2);
  return {
    request: (n: number) => end.request(n),
    cancel(): Promise<unknown> | undefined {
      end.cancel();
      return pendingCleanup(end);
    },
  };
}

/** Whether a promise settles within a few turns of the event loop. */
export function settles(promise: Promise<unknown> | undefined): Promise<boolean> {
  return Promise.race([Promise.allSettled([promise]).then(() => true), turns().then(() => false)]);
}

/** A promise with the functions that settle it. */
export function deferred<T = void>() {
  let resolve!: (value: T) => void;
  let reject!: (error: unknown) => void;
  const promise = new Promise<T>((...settlers) => ([resolve, reject] = settlers));
  return { promise, resolve, reject };
}
