import { checkOptions, checkPositive } from '../core/arguments.js';
import { DEFAULT_CAPACITY, DEFAULT_PREFETCH, refillSize } from '../core/demand.js';
import { Outlet, type Overflow, type Producer } from '../core/outlet.js';
import type { Subscription } from '../core/protocol.js';
import { COMPLETE, EMPTY } from '../core/sentinels.js';
import { behavior, IDLE, NO_SINK, Stage, type Sink } from '../core/stage.js';
import type { Exchange } from './hub.js';
import { Roster, Seat } from './roster.js';

/** Reads the `prefetch` option. */
export function prefetchOption(operator: string, options: { prefetch?: number | undefined } | undefined): number {
  const { prefetch = DEFAULT_PREFETCH } = checkOptions(operator, options);
  return checkPositive(operator, 'prefetch', prefetch);
}

/**
 * Sends each item to all its subscribers at once, when all have asked for one. Until then, and while there are none,
 * items wait in one outlet, whose demand is a gate: unbounded when open, zero when shut.
 */
export class PacedHub<T> implements Exchange<T>, Producer {
  ending: unknown = EMPTY;
  /** The terminal signal is no longer behind queued items. */
  ended = false;
  readonly roster: Roster<T>;
  private readonly gate: Outlet<T>;
  private upstream: Subscription = IDLE;
  /** How many subscribers have no demand. */
  private sated = 0;
  private readonly refill: number;
  private sent = 0;

  constructor(
    name: string,
    private readonly prefetch: number,
    /** What happens to items beyond the prefetch, which only a push by hand can bring. */
    excess: Overflow<T> = { capacity: DEFAULT_CAPACITY },
    private readonly endsWhenDeserted = false,
  ) {
    const overflow = { capacity: prefetch + excess.capacity, onFull: excess.onFull };
    this.roster = new Roster(name);
    this.refill = refillSize(prefetch);
    this.gate = new Outlet(new Stage(NO_SINK, fanningOut, this as PacedHub<unknown>), name, this, overflow);
    this.gate.open();
  }

  get hasSubscribers(): boolean {
    return !this.ended && this.roster.size > 0;
  }

  /** One more item would fit in the prefetch. */
  get hasRoom(): boolean {
    return !this.gate.closed && (this.gate.queue?.size ?? 0) < this.prefetch;
  }

  attach(sink: Sink<T>): void {
    const seat = new PacedSeat(this, sink);
    if (!this.ended) seat.join();
    seat.out.open();
    if (this.ended) seat.end(this.ending);
  }

  onSubscribe(upstream: Subscription): void {
    if (this.upstream !== IDLE || this.gate.closed) upstream.cancel();
    else (this.upstream = upstream).request(this.prefetch);
  }

  onNext(value: T): void {
    this.gate.onNext(value);
  }

  end(signal: unknown): void {
    // A source that has ended must not be cancelled (rule 2.3).
    this.upstream = IDLE;
    if (!this.gate.closed) this.ending = signal;
    if (signal === COMPLETE) this.gate.onComplete();
    else this.gate.onError(signal);
  }

  stop(): void {
    const upstream = this.upstream;
    this.upstream = IDLE;
    upstream.cancel();
  }

  /** Drops the items that wait, and sends nothing more. */
  abandon(): void {
    this.gate.cancel();
  }

  /** Opens or shuts the gate, after a change in the subscribers or in how many have no demand. */
  recount(change: number): void {
    const { gate, roster } = this;
    this.sated += change;
    if (this.sated > 0 || roster.size === 0) gate.requested = 0;
    else if (gate.requested === 0) gate.request(Infinity);
    if (roster.size > 0 || !this.endsWhenDeserted || gate.done) return;
    gate.end(this.ending === EMPTY ? COMPLETE : this.ending);
  }

  send(value: T): void {
    this.roster.send(value);
    if (++this.sent !== this.refill) return;
    this.sent = 0;
    this.upstream.request(this.refill);
  }

  finish(signal: unknown): void {
    this.ending = signal;
    this.ended = true;
    this.roster.forEach((seat) => seat.end(signal));
  }
}

const fanningOut = /* @__PURE__ */ behavior<PacedHub<unknown>>({
  onNext(value): void {
    if (!this.done) this.arg.send(value);
  },
  start(): void {},
  error: (stage, error) => stage.arg.finish(error),
  complete: (stage) => stage.arg.finish(COMPLETE),
});

class PacedSeat<T> extends Seat<T> {
  private sated = false;

  constructor(
    private readonly hub: PacedHub<T>,
    sink: Sink<T>,
  ) {
    super(hub.roster, sink);
  }

  join(): void {
    this.roster.join(this);
    this.mark(true);
  }

  override offer(value: T): void {
    const out = this.out;
    out.onNext(value);
    if (out.credit <= 0 && !out.closed) this.mark(true);
  }

  override onRequest(): void {
    super.onRequest();
    if (this.sated && this.out.credit > 0) this.mark(false);
  }

  override stop(): void {
    if (this.place < 0) return;
    super.stop();
    this.mark(false);
  }

  private mark(sated: boolean): void {
    const change = Number(sated) - Number(this.sated);
    this.sated = sated;
    this.hub.recount(change);
  }
}
