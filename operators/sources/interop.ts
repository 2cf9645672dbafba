import type { Flowable } from '../../src/core/flowable.js';
import { Outlet } from '../../src/core/outlet.js';
import type { Observer } from '../../src/core/protocol.js';
import { runCleanup } from '../../src/core/report.js';
import type { Sink } from '../../src/core/stage.js';

/** An observable as RxJS types it. At run time it must also be an {@link InteropObservable}. */
export interface Subscribable<T> {
  subscribe(observer: Required<Observer<T>>): { unsubscribe(): void };
}

/** An object with an observable under `'@@observable'` or `Symbol.observable`. */
export interface InteropObservable<T> {
  '@@observable'(): Subscribable<T>;
}

type Teardown = (() => void) | { unsubscribe(): void };

export function interopOf<T>(input: object): (() => Subscribable<T>) | undefined {
  const methods = input as Record<PropertyKey, (() => Subscribable<T>) | undefined>;
  return methods[(Symbol as { observable?: symbol }).observable ?? '@@observable'] ?? methods['@@observable'];
}

export function attachInterop<T>(this: Flowable<T>, sink: Sink<T>): void {
  const input = this.data as object;
  const teardowns = new Set<Teardown>();
  // With `closed`, `add`, `remove` and `unsubscribe`, RxJS takes this for a subscriber of its own, and so can be
  // stopped before `subscribe` returns.
  const observer = {
    closed: false,
    next: (value: T): void => out.onNext(value),
    error: (error: unknown): void => out.onError(error),
    complete: (): void => out.onComplete(),
    add(teardown: Teardown | undefined): void {
      if (!teardown || teardown === observer) return;
      if (!observer.closed) teardowns.add(teardown);
      else runCleanup(() => (typeof teardown === 'function' ? teardown() : teardown.unsubscribe()));
    },
    remove: (teardown: Teardown): boolean => teardowns.delete(teardown),
    unsubscribe: (): void => out.onComplete(),
    stop(): void {
      observer.closed = true;
      teardowns.forEach(observer.add);
      teardowns.clear();
    },
  };
  const out: Outlet<T> = new Outlet(sink, 'from', observer);
  out.open();
  try {
    if (!out.closed) observer.add(interopOf<T>(input)!.call(input).subscribe(observer));
  } catch (error) {
    out.onError(error);
  }
}
