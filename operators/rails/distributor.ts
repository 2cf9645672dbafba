import { Flowable } from '../../src/flowable/flowable.js';
import { Inlet, type InletOwner } from '../../src/fusion/inlet.js';
import { Outlet } from '../../src/drains/outlet.js';
import { PullDrain, type PullSource } from '../../src/drains/pull-drain.js';
import { COMPLETE, EMPTY, type Empty } from '../../src/protocol/sentinels.js';
import { discard } from '../../src/stages/discard.js';
import { listen, refuse } from '../../src/stages/sinks.js';
import type { Sink } from '../../src/stages/stage.js';
import { withTeardown } from '../../src/stages/teardown.js';
import type { Join } from './parallel-flowable.js';

/** The stream that deals a source to `rails` rails and joins them again. */
export function distribute<T>(source: Flowable<T>, rails: number, prefetch: number, join: Join<T>): Flowable<unknown> {
  return new Flowable((downstream) => {
    const distributor = new Distributor<T>(downstream, prefetch);
    let joined: Flowable<unknown>;
    try {
      joined = join(
        Array.from({ length: rails }, () => new Flowable<T>((sink) => distributor.rail(sink), undefined, 'parallel')),
      );
    } catch (error) {
      return refuse(downstream, error);
    }
    // The source lives as long as the joined stream, not its rails: one that fails or ends may subscribe again.
    joined.attach(withTeardown(downstream, () => distributor.puller.cancel(), distributor.inlet.sink));
    // The rails come first, or one of them would get all of a synchronous source.
    distributor.inlet.connect(source);
  });
}

/** A queue of work with an outlet for each subscription to a rail. */
export class Distributor<T> implements PullSource<T>, InletOwner {
  readonly inlet: Inlet<T>;
  readonly puller: PullDrain<T>;
  /** Those that have stopped stay, until they are half of the list. */
  private rails: Outlet<T>[] = [];
  private stopped = 0;
  private turn = 0;
  /** An item whose rail left while it was being polled. */
  private held: T | Empty = EMPTY;
  private ending: unknown = COMPLETE;

  constructor(downstream: Sink<never>, prefetch: number) {
    const never = (): void => {};
    this.inlet = new Inlet(downstream, this, prefetch);
    this.puller = new PullDrain(
      listen<T>(downstream, (value) => this.rails[this.turn++]!.onNext(value), never, never),
      this,
    );
    this.puller.open();
  }

  rail(sink: Sink<T>): void {
    const rail: Outlet<T> = new Outlet(sink, 'parallel', {
      readsFrom: this,
      onRequest: () => this.wake(),
      stop: () => this.prune(),
    });
    this.rails.push(rail);
    rail.open();
    this.wake();
  }

  pull(): T | Empty {
    if (this.held === EMPTY && this.findRail()) this.held = this.inlet.poll();
    const value = this.held;
    // A drain that was cancelled during the poll discards the item.
    if (value === EMPTY || !(this.puller.done || this.findRail())) return EMPTY;
    this.held = EMPTY;
    return value;
  }

  settle(): void {
    if (this.held !== EMPTY || !this.inlet.finished) return;
    for (const rail of this.rails.slice()) if (isOpen(rail)) rail.onError(this.ending);
  }

  wake(): void {
    this.puller.drain();
  }

  inletError(error: unknown): void {
    this.ending = error;
  }

  release(): void {
    const held = this.held;
    this.held = EMPTY;
    if (held !== EMPTY) discard(this.puller.downstream, held);
    this.inlet.cancel();
  }

  private prune(): void {
    if (++this.stopped * 2 <= this.rails.length) return;
    this.turn = this.rails.slice(0, this.turn).filter(isOpen).length;
    this.rails = this.rails.filter(isOpen);
    this.stopped = 0;
  }

  /** Moves the turn on to a rail with demand, if there is one. */
  private findRail(): boolean {
    const rails = this.rails;
    for (let left = rails.length; left > 0; left--, this.turn++) {
      if (this.turn >= rails.length) this.turn = 0;
      const rail = rails[this.turn]!;
      if (isOpen(rail) && rail.credit > 0) return true;
    }
    return false;
  }
}

function isOpen(rail: { readonly closed: boolean }): boolean {
  return !rail.closed;
}
