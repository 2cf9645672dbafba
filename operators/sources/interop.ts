import { DEFAULT_CAPACITY } from '../../src/protocol/demand.js';
import { brandedOverflow, overflowMessage } from '../../src/errors/errors.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import type { Observer } from '../../src/protocol/protocol.js';
import { PullDrain } from '../../src/drains/pull-drain.js';
import { reportUndeliverable, runCleanup } from '../../src/errors/report.js';
import { COMPLETE, EMPTY } from '../../src/protocol/sentinels.js';
import type { Sink } from '../../src/stages/stage.js';
import { RingChain } from '../../src/queues/ring-chain.js';

/** An observable as RxJS types it. At run time it must also be an {@link InteropObservable}. */
export interface Subscribable<T> {
  subscribe(observer: Required<Observer<T>>): { unsubscribe(): void };
}

/** An object with an observable under `'@@observable'` or `Symbol.observable`. */
export interface InteropObservable<T> {
  '@@observable'(): Subscribable<T>;
}

type Teardown = ((() => void) | { unsubscribe(): void }) & { add?(onClosed: () => void): void };

export function interopOf<T>(input: object): (() => Subscribable<T>) | undefined {
  const methods = input as Record<PropertyKey, (() => Subscribable<T>) | undefined>;
  return methods[(Symbol as { observable?: symbol }).observable ?? '@@observable'] ?? methods['@@observable'];
}

/** Buffers as an outlet does by default, but without one: every flattening operator brings this code into a bundle. */
export function attachInterop<T>(this: Flowable<T>, sink: Sink<T>): void {
  const input = this.data as object;
  const teardowns = new Set<Teardown>();
  const queue = new RingChain<T>();
  let ending: unknown = EMPTY;
  const release = (): void => {
    observer.closed = true;
    teardowns.forEach(observer.add);
    teardowns.clear();
  };
  const error = (signal: unknown): void => {
    if (observer.closed) return reportUndeliverable(signal);
    release();
    ending = signal;
    puller.drain();
  };
  const complete = (): void => {
    if (!observer.closed) error(COMPLETE);
  };
  // With `closed`, `add`, `remove` and `unsubscribe`, RxJS takes this for a subscriber of its own, and so can be
  // stopped before `subscribe` returns.
  const observer = {
    closed: false,
    next(value: T): void {
      if (observer.closed) return;
      if (queue.stored - puller.requested < DEFAULT_CAPACITY) queue.offer(value);
      else error(brandedOverflow(overflowMessage('from', DEFAULT_CAPACITY)));
      puller.drain();
    },
    error,
    complete,
    add(teardown: Teardown | undefined): void {
      if (!teardown || teardown === observer) return;
      if (observer.closed)
        return runCleanup(() => (typeof teardown === 'function' ? teardown() : teardown.unsubscribe()));
      teardowns.add(teardown);
      // RxJS adds one for each inner stream, and counts on the subscriber to drop those that have ended.
      teardown.add?.(() => teardowns.delete(teardown));
    },
    remove: (teardown: Teardown): boolean => teardowns.delete(teardown),
    unsubscribe: complete,
  };
  const puller: PullDrain<T> = new PullDrain(sink, {
    pull: () => queue.poll(EMPTY),
    settle(): void {
      if (ending !== EMPTY && queue.stored === 0) puller.end(ending);
    },
    release,
  });
  puller.open();
  try {
    if (!observer.closed) observer.add(interopOf<T>(input)!.call(input).subscribe(observer));
  } catch (thrown) {
    error(thrown);
  }
}
