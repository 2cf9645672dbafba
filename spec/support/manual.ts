import { create, type Emitter, type OverflowOptions } from '../../index.js';

/** A source that a test drives by hand, and that counts subscriptions, teardowns and demand. */
export function manual<T = any>(options?: OverflowOptions<T>) {
  const live = new Set<Emitter<T>>();
  const probe = {
    subscriptions: 0,
    teardowns: 0,
    requests: [] as number[],
    source: create<T>((emitter) => {
      probe.subscriptions++;
      live.add(emitter);
      emitter.onRequest((n) => probe.requests.push(n));
      return () => {
        probe.teardowns++;
        live.delete(emitter);
      };
    }, options),
    get active() {
      return live.size;
    },
    next: (...values: T[]) => values.forEach((value) => [...live].forEach((emitter) => emitter.onNext(value))),
    error: (error: unknown) => [...live].forEach((emitter) => emitter.onError(error)),
    complete: () => [...live].forEach((emitter) => emitter.onComplete()),
  };
  return probe;
}
