import { checkOptions, checkPositive } from '../errors/arguments.js';
import { DEFAULT_CAPACITY, DEFAULT_PREFETCH, refillSize } from '../protocol/demand.js';
import { Outlet, type Overflow, type Producer } from '../drains/outlet.js';
import type { Subscription } from '../protocol/protocol.js';
import { COMPLETE, EMPTY } from '../protocol/sentinels.js';
import { behavior, IDLE, NO_SINK, Stage, type Sink, type Upstream } from '../stages/stage.js';
import type { MulticastSource } from './multicaster.js';
import { SubscriberList, MulticastSubscription } from './subscriber-list.js';

/** Reads the `prefetch` option. */
export function prefetchOption(operator: string, options: { prefetch?: number | undefined } | undefined): number {
  const { prefetch = DEFAULT_PREFETCH } = checkOptions(operator, options);
  return checkPositive(operator, 'prefetch', prefetch);
}

/**
 * Sends each item to all its subscribers at once, when all have asked for one. Until then, and while there are none,
 * items wait in one outlet, whose demand is unbounded while all can take an item, and zero otherwise.
 */
export class PacedMulticaster<T> implements MulticastSource<T>, Producer {
  ending: unknown = EMPTY;
  /** The terminal signal is no longer behind queued items. */
  ended = false;
  readonly subscribers: SubscriberList<T>;
  private readonly pending: Outlet<T>;
  private upstream: Upstream = IDLE;
  /** How many subscribers have no demand. */
  private withoutDemand = 0;
  private readonly refill: number;
  private sent = 0;
  /** The items that wait are a live source's. They go out at once, and each subscriber keeps its own backlog. */
  private live = false;
  private endedSource: string | undefined = undefined;

  constructor(
    readonly name: string,
    private readonly prefetch: number,
    /** What happens to items beyond the prefetch, which only a push by hand can bring. */
    excess: Overflow<T> = { capacity: DEFAULT_CAPACITY },
    private readonly endsWhenDeserted = false,
  ) {
    const overflow = { capacity: prefetch + excess.capacity, onFull: excess.onFull };
    this.subscribers = new SubscriberList(name);
    this.refill = refillSize(prefetch);
    this.pending = new Outlet(new Stage(NO_SINK, fanningOut, this as PacedMulticaster<unknown>), name, this, overflow);
    this.pending.open();
  }

  get hasSubscribers(): boolean {
    return !this.ended && this.subscribers.size > 0;
  }

  /** One more item would fit in the prefetch. */
  get hasRoom(): boolean {
    return !this.pending.closed && (this.pending.queue?.size ?? 0) < this.prefetch;
  }

  attach(sink: Sink<T>): void {
    const member = new PacedSubscription(this, sink);
    if (!this.ended) member.join();
    this.subscribers.open(member);
    if (this.ended) member.end(this.ending);
  }

  onSubscribe(upstream: Subscription): void {
    if (this.upstream !== IDLE || this.pending.closed) upstream.cancel();
    else (this.upstream = upstream).request(this.prefetch);
  }

  onNext(value: T): void {
    const pending = this.pending;
    if (this.live || ((this.withoutDemand > 0 || pending.busy) && !pending.queue?.size)) {
      this.live = this.upstream.liveSource?.() !== undefined;
      this.review();
    }
    if (pending.closed || pending.busy || pending.requested === 0) return pending.onNext(value);
    // What the outlet would do, without the two calls in between.
    pending.busy = true;
    this.send(value);
    pending.busy = false;
    if (pending.missed) pending.drain();
  }

  end(signal: unknown): void {
    // A source that has ended must not be cancelled (rule 2.3).
    this.detach();
    if (!this.pending.closed) this.ending = signal;
    if (signal === COMPLETE) this.pending.onComplete();
    else this.pending.onError(signal);
  }

  stop(): void {
    this.detach().cancel();
  }

  /** Gives up the items that wait, as if they were bound for `heir`, and sends nothing more. */
  abandon(heir: Sink<never>): void {
    (this.pending.downstream as Stage).downstream = heir as Sink<unknown>;
    this.pending.cancel();
  }

  /** Starts or stops the sending, after a change in the subscribers or in how many have no demand. */
  recount(change: number): void {
    const { pending, subscribers } = this;
    this.withoutDemand += change;
    this.review();
    if (subscribers.size > 0 || !this.endsWhenDeserted || pending.done) return;
    pending.end(this.ending === EMPTY ? COMPLETE : this.ending);
  }

  /** The source's name if it is live, and nothing of a source that can wait stands ahead of it. */
  upstreamSource(): string | undefined {
    return this.live || !this.pending.queue?.size ? (this.endedSource ?? this.upstream.liveSource?.()) : undefined;
  }

  /** Lets go of the source, but remembers if it was live: operators downstream may still have its items. */
  private detach(): Upstream {
    const upstream = this.upstream;
    this.endedSource ??= upstream.liveSource?.();
    this.upstream = IDLE;
    return upstream;
  }

  private review(): void {
    const pending = this.pending;
    if ((this.withoutDemand > 0 && !this.live) || this.subscribers.size === 0) pending.requested = 0;
    else if (pending.requested === 0) pending.request(Infinity);
  }

  send(value: T): void {
    this.subscribers.send(value);
    if (++this.sent !== this.refill) return;
    this.sent = 0;
    this.upstream.request(this.refill);
  }

  finish(signal: unknown): void {
    this.ending = signal;
    this.ended = true;
    this.subscribers.forEach((member) => member.end(signal));
  }
}

const fanningOut = /* @__PURE__ */ behavior<PacedMulticaster<unknown>>({
  onNext(value): void {
    if (!this.done) this.arg.send(value);
  },
  start(): void {},
  error: (stage, error) => stage.arg.finish(error),
  complete: (stage) => stage.arg.finish(COMPLETE),
});

class PacedSubscription<T> extends MulticastSubscription<T> {
  private withoutDemand = false;

  constructor(
    private readonly multicaster: PacedMulticaster<T>,
    sink: Sink<T>,
  ) {
    super(multicaster.subscribers, sink);
  }

  join(): void {
    this.subscribers.join(this);
    this.mark(true);
  }

  override offer(value: T): void {
    const out = this.out;
    out.onNext(value);
    if (out.credit <= 0 && !out.closed) this.mark(true);
  }

  liveSource(): string | undefined {
    return this.multicaster.upstreamSource();
  }

  override onRequest(): void {
    super.onRequest();
    if (this.withoutDemand && this.out.credit > 0) this.mark(false);
  }

  override stop(): void {
    if (this.place < 0) return;
    super.stop();
    this.mark(false);
  }

  private mark(withoutDemand: boolean): void {
    const change = Number(withoutDemand) - Number(this.withoutDemand);
    this.withoutDemand = withoutDemand;
    this.multicaster.recount(change);
  }
}
