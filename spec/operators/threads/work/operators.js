import { threadId } from 'node:worker_threads';
import * as rx from 'rxflume';
import { deepAt500 } from './functions.js';

export default rx.reduce((sum, x) => sum + x, 0);
export const same = (source) => source;
export const times = (factor) => rx.map((x) => x * factor);
export const whoAmI = rx.compose(
  rx.count(),
  rx.map((items) => ({ threadId, items })),
);
export const first = rx.take(1);
export const recover = rx.onErrorReturn((error) => error.message);
export const functionAt500 = rx.map((x) => (x === 500 ? () => {} : x));
export const exitAt3 = rx.map((x) => (x === 3 ? process.exit(3) : x));

export const failAt3 = rx.map((x) => {
  if (x === 3) throw new RangeError('three', { cause: 'why' });
  return x;
});

export const retrying = rx.compose(failAt3, rx.retry(1));

/** An endless stream that counts its items in `counters[0]` and its teardowns in `counters[1]`. */
export const endless = (counters) => () =>
  rx.generate(
    () => 0,
    (n, emitter) => {
      Atomics.add(counters, 0, 1);
      emitter.onNext(n);
      return n + 1;
    },
    { dispose: () => Atomics.add(counters, 1, 1) },
  );

export const deepResults = rx.map(deepAt500);
