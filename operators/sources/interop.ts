import { LIVE, Outlet } from '../../src/drains/outlet.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import type { Observer } from '../../src/protocol/protocol.js';
import { runCleanup } from '../../src/errors/report.js';
import type { Sink } from '../../src/stages/stage.js';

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

export function attachInterop<T>(this: Flowable<T>, sink: Sink<T>): void {
  const input = this.data as object;
  const teardowns = new Set<Teardown>();
  const stop = (): void => {
    observer.closed = true;
    teardowns.forEach(observer.add);
    teardowns.clear();
  };
  const out = new Outlet(sink, 'from', { stop }, LIVE);
  const error = (signal: unknown): void => out.onError(signal);
  const complete = (): void => out.onComplete();
  // With `closed`, `add`, `remove` and `unsubscribe`, RxJS takes this for a subscriber of its own, and so can be
  // stopped before `subscribe` returns.
  const observer = {
    closed: false,
    next: (value: T): void => out.onNext(value),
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
  out.open();
  try {
    if (!observer.closed) observer.add(interopOf<T>(input)!.call(input).subscribe(observer));
  } catch (thrown) {
    error(thrown);
  }
}
