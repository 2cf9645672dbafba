import { Flowable } from '../../src/core/flowable.js';
import { Inlet, type InletOwner } from '../../src/core/inlet.js';
import { Outlet } from '../../src/core/outlet.js';
import { Pump, type Well } from '../../src/core/pump.js';
import { COMPLETE, EMPTY, type Empty } from '../../src/core/sentinels.js';
import { listen, refuse } from '../../src/core/sinks.js';
import type { Sink } from '../../src/core/stage.js';
import { tether } from '../../src/core/tether.js';
import type { Join } from './parallel-flowable.js';

/** The stream that deals a source to `rails` rails and joins them again. */
export function deal<T>(source: Flowable<T>, rails: number, prefetch: number, join: Join<T>): Flowable<unknown> {
  return new Flowable((downstream) => {
    const dealer = new Dealer<T>(prefetch);
    let joined: Flowable<unknown>;
    try {
      joined = join(Array.from({ length: rails }, () => new Flowable<T>((sink) => dealer.seat(sink))));
    } catch (error) {
      return refuse(downstream, error);
    }
    // The source lives as long as the joined stream, not its rails: one that fails or ends may subscribe again.
    joined.attach(tether(downstream, () => dealer.pump.cancel()));
    // The rails come first, or one of them would get all of a synchronous source.
    dealer.inlet.connect(source);
  });
}

/** A queue of work with a seat for each subscription to a rail. */
class Dealer<T> implements Well<T>, InletOwner {
  readonly inlet: Inlet<T>;
  readonly pump: Pump<T>;
  private readonly seats: Outlet<T>[] = [];
  private turn = 0;
  /** An item whose seat left while it was being polled. */
  private held: T | Empty = EMPTY;
  private ending: unknown = COMPLETE;

  constructor(prefetch: number) {
    const never = (): void => {};
    this.inlet = new Inlet(this, prefetch);
    this.pump = new Pump(
      listen<T>((value) => this.seats[this.turn++]!.onNext(value), never, never),
      this,
    );
    this.pump.open();
  }

  seat(sink: Sink<T>): void {
    const seat: Outlet<T> = new Outlet(sink, 'parallel', {
      onRequest: () => this.wake(),
      stop: () => void this.seats.splice(this.seats.indexOf(seat), 1),
    });
    this.seats.push(seat);
    seat.open();
    this.wake();
  }

  pull(): T | Empty {
    if (this.held === EMPTY && this.findSeat()) this.held = this.inlet.poll();
    const value = this.held;
    if (value === EMPTY || !this.findSeat()) return EMPTY;
    this.held = EMPTY;
    return value;
  }

  settle(): void {
    if (this.held !== EMPTY || !this.inlet.finished) return;
    for (const seat of this.seats.slice()) if (!seat.closed) seat.onError(this.ending);
  }

  wake(): void {
    this.pump.drain();
  }

  inletError(error: unknown): void {
    this.ending = error;
  }

  release(): void {
    this.held = EMPTY;
    this.inlet.cancel();
  }

  /** Moves the turn on to a seat with demand, if there is one. */
  private findSeat(): boolean {
    const seats = this.seats;
    for (let left = seats.length; left > 0; left--, this.turn++) {
      if (this.turn >= seats.length) this.turn = 0;
      if (seats[this.turn]!.credit > 0) return true;
    }
    return false;
  }
}
