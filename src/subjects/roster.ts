import { Outlet, type Overflow, type Producer } from '../core/outlet.js';
import type { Sink } from '../core/stage.js';
import { expressSink, sendExpress } from './express.js';

/**
 * The subscribers of a shared stream, in order of arrival. Joining and leaving are amortised O(1), and are safe during
 * a walk: one who leaves becomes a gap, and gaps are closed in a copy, so a walk keeps the arrays it began with.
 */
export class Roster<T> {
  size = 0;
  /** An item is on its way to the subscribers. One who joins now is too late for it. */
  sending = false;
  private seats: (Seat<T> | undefined)[] = [];
  /** Beside each seat, its sink if items may skip the outlet. */
  private sinks: (Sink<T> | undefined)[] = [];

  constructor(
    readonly name: string,
    readonly overflow?: Overflow<T>,
  ) {}

  join(seat: Seat<T>): void {
    seat.place = this.seats.length;
    this.seats.push(seat);
    this.sinks.push(undefined);
    this.size++;
  }

  leave(seat: Seat<T>): void {
    const { seats, sinks } = this;
    const place = seat.place;
    if (place < 0) return;
    seat.place = -1;
    this.size--;
    if (place === seats.length - 1 && !this.sending) {
      seats.pop();
      sinks.pop();
    } else seats[place] = sinks[place] = undefined;
    if (seats.length > 2 * this.size) this.closeGaps();
  }

  /** Sends a seat's items straight to its sink from now on, if its outlet will never again have to hold one. */
  bypass({ place, out }: Seat<T>): boolean {
    const sink = place < 0 ? undefined : expressSink(out);
    if (sink) this.sinks[place] = sink;
    return sink !== undefined;
  }

  /** Sends an item to everyone. Calls must not nest. */
  send(value: T): void {
    const { seats, sinks } = this;
    this.sending = true;
    for (let i = 0, count = sinks.length; i < count; i++) {
      const sink = sinks[i];
      if (sink !== undefined) sendExpress(sink, value);
      else seats[i]?.offer(value);
    }
    this.sending = false;
  }

  forEach(visit: (seat: Seat<T>) => void): void {
    for (const seat of this.seats) if (seat) visit(seat);
  }

  private closeGaps(): void {
    const { seats, sinks } = this;
    this.seats = [];
    this.sinks = [];
    for (let i = 0; i < seats.length; i++) {
      const seat = seats[i];
      if (seat === undefined) continue;
      seat.place = this.seats.push(seat) - 1;
      this.sinks.push(sinks[i]);
    }
  }
}

/** One subscriber of a shared stream, with its own demand and overflow buffer. */
export class Seat<T> implements Producer {
  readonly out: Outlet<T>;
  /** Its index in the roster, or -1. */
  place = -1;

  constructor(
    protected readonly roster: Roster<T>,
    sink: Sink<T>,
  ) {
    this.out = new Outlet(sink, roster.name, this, roster.overflow);
  }

  offer(value: T): void {
    this.out.onNext(value);
  }

  /** Ends with `COMPLETE` or an error, after the items that wait. */
  end(signal: unknown): void {
    if (!this.out.closed) this.out.onError(signal);
  }

  onRequest(): void {
    this.roster.bypass(this);
  }

  stop(): void {
    this.roster.leave(this);
  }
}
