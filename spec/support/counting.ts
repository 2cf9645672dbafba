import { concat, generate, throwError, type Flowable } from '../../index.js';

/** An endless source of 0, 1, 2, … that shows how far it was read and how often it was stopped. */
export function counting() {
  const probe = {
    started: 0,
    produced: 0,
    stopped: 0,
    source: generate<number, void>(
      () => void probe.started++,
      (_, emitter) => emitter.onNext(probe.produced++),
      { dispose: () => void probe.stopped++ },
    ) as Flowable<number>,
  };
  return probe;
}

/** The items, then the error. */
export const failingAfter = <T>(items: T[], error: unknown): Flowable<T> =>
  concat(
    items,
    throwError(() => error),
  );

/** Reads to the end with `for await`, and returns what came before any error too. */
export async function readAll<T>(items: AsyncIterable<T>): Promise<{ values: T[]; error?: unknown }> {
  const values: T[] = [];
  try {
    for await (const item of items) values.push(item);
    return { values };
  } catch (error) {
    return { values, error };
  }
}
