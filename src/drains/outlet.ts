import { branch } from '../stages/rule.js';
import { SpscLinkedArrayQueue } from '../queues/spsc-linked-array-queue.js';
import { addDemand, DEFAULT_CAPACITY } from '../protocol/demand.js';
import { Drain } from './drain.js';
import { overflowError, warnOfStuckOverflow } from '../errors/overflow.js';
import type { FusedQueue } from '../fusion/fuse.js';
import { ASYNC, type FusionMode } from '../protocol/fusion.js';
import { reportUndeliverable } from '../errors/report.js';
import { COMPLETE, EMPTY } from '../protocol/sentinels.js';
import { both, discarderOf, type Discard } from '../stages/discard.js';
import { findWaiting, type Excess, type Sender } from '../stages/excess.js';
import { behavior, NO_SINK, Stage, type Sink } from '../stages/stage.js';

/** What feeds an {@link Outlet}. */
export interface Producer {
  /** Hears of new demand. Never nested in itself or in a signal to the downstream. */
  onRequest?(n: number): void;
  /** Called once, when the outlet stops taking items: on cancel, on overflow, or before a terminal signal. */
  stop(): void;
  /** See {@link Upstream.liveSource}. Without it, the overflow policy says whether the outlet is live. */
  liveSource?(): string | undefined;
  /** See {@link Upstream.readsFrom}. */
  readonly readsFrom?: object | undefined;
}

/** What an outlet does with items that nobody has requested. */
export interface Overflow<T> {
  /** How many it holds. */
  readonly capacity: number;
  /** It belongs to a source that cannot be slowed, so they go on to the first stage that waits. */
  readonly live?: boolean | undefined;
  /**
   * Deals with one more: returns true when it made room or dropped the item, false to fail. It may throw. An item that
   * it lets go goes to the user's own callback for that, or else to `discard`.
   */
  readonly onFull?: ((value: T, queue: SpscLinkedArrayQueue<T>, discard?: Discard) => boolean) | undefined;
}

const BUFFER = { capacity: DEFAULT_CAPACITY };

/** The default policy of a source that cannot be slowed. */
export const LIVE = { capacity: DEFAULT_CAPACITY, live: true };

/**
 * The overflow mechanism: takes pushed signals at any time, even nested ones, and delivers them in order and under
 * demand. `onError` and `onComplete` wait behind the queued items; `fail` and `complete` go ahead of them.
 *
 * A live outlet sends its items on even without demand, to a backlog in front of the first stage that waits. Demand is
 * counted as if they had stayed, so `credit` and the capacity mean the same wherever they stand.
 *
 * To buffer before there is a subscriber, build it on `NO_SINK`, then set `downstream` and `open` it.
 */
export class Outlet<T> extends Drain<T> {
  /** It takes no more items. */
  closed = false;
  queue: SpscLinkedArrayQueue<T> | undefined = undefined;
  private last: unknown = EMPTY;
  /** The downstream reads the queue, and takes `onNext` as a wake-up. */
  fused = false;
  private unreported = 0;
  private reporting = false;
  /** Set once its own source sends more than was requested. */
  private excess: Excess | undefined = undefined;
  /** Set when it closes: takes the items that it gives up from then on. */
  private discard: Discard | undefined = undefined;
  private overflowWarning: (() => void) | undefined = undefined;

  constructor(
    downstream: Sink<T>,
    readonly name: string,
    private readonly producer: Producer,
    private readonly overflow: Overflow<T> = BUFFER,
  ) {
    super(downstream);
  }

  /** Demand that no queued item will use. Below zero, it counts the items that wait for demand. */
  get credit(): number {
    return this.requested - (this.queue?.size ?? 0);
  }

  onNext(value: T): void {
    if (this.closed) return this.discard?.(value);
    if (this.busy || this.requested <= 0 || this.fused) return this.enqueue(value);
    this.busy = true;
    this.requested--;
    this.downstream.onNext(value);
    this.busy = false;
    if (this.missed) this.drain();
  }

  onError(error: unknown): void {
    if (this.closed) return reportUndeliverable(error);
    this.close();
    this.last = error;
    this.drain();
    if (!this.done && error !== COMPLETE) this.overflowWarning = warnOfStuckOverflow(error);
  }

  onComplete(): void {
    if (!this.closed) this.onError(COMPLETE);
  }

  override request(n: number): void {
    if (this.done) return;
    this.requested = addDemand(this.requested, n);
    this.unreported = addDemand(this.unreported, n);
    this.drain();
  }

  /** Tells the producer of all unmet demand, as if it were new. */
  reportAgain(): void {
    this.unreported = Math.max(0, this.credit);
    this.drain();
  }

  override cancel(): void {
    super.cancel();
    this.queue = undefined;
  }

  liveSource(): string | undefined {
    if (this.producer.liveSource) return this.producer.liveSource();
    return this.overflow.live ? this.name : undefined;
  }

  /** Takes items beyond the demand from now on, and sends them on as a live outlet does. */
  takeExcess(excess: Excess): true {
    this.excess = excess;
    return true;
  }

  /** Tells whether an item can go out now without demand. It is false where this outlet is the backlog. */
  runsAhead(): boolean {
    const source = this.liveSource();
    const excess = this.excess ?? (source === undefined ? undefined : { source });
    if (!excess || this.fused || this.downstream === NO_SINK) return false;
    const waiting = findWaiting(this, excess);
    if (waiting?.sender === this) return false;
    if (waiting) insertBacklog(waiting.sender, waiting.excess);
    return true;
  }

  override drain(): void {
    super.drain();
    if (this.busy || this.reporting) return;
    this.reporting = true;
    for (let n; (n = this.unreported) > 0 && !this.closed;) {
      this.unreported = 0;
      this.producer.onRequest?.(n);
    }
    this.reporting = false;
  }

  /** A fused consumer reads this queue in place of its own. It sees only requested items, so nothing else changes. */
  lendQueue(modes: number): FusedQueue<T> | undefined {
    this.fused = (modes & ASYNC) !== 0 && !this.overflow.onFull;
    return this.fused ? this : undefined;
  }

  get mode(): FusionMode {
    return ASYNC;
  }

  poll<E>(ifEmpty: E): T | E {
    if (this.isEmpty()) return ifEmpty;
    this.requested--;
    return this.queue!.poll() as T;
  }

  isEmpty(): boolean {
    return this.requested <= 0 || !this.queue?.size;
  }

  protected pass(): void {
    if (this.fused) {
      if (!this.isEmpty()) this.downstream.onNext(undefined as T);
    } else {
      while (this.queue?.size && (this.requested > 0 || this.runsAhead())) {
        this.requested--;
        this.downstream.onNext(this.queue.poll() as T);
      }
    }
    if (this.last !== EMPTY && !this.done && (this.credit >= 0 || !this.queue?.size)) this.end(this.last);
  }

  protected release(): void {
    const queue = this.queue;
    if (!this.fused) this.queue = undefined;
    this.last = EMPTY;
    this.overflowWarning?.();
    this.close();
    const discard = queue?.size ? this.discarder() : undefined;
    while (discard && queue!.size > 0) discard(queue!.poll());
  }

  private close(): void {
    if (this.closed) return;
    this.closed = true;
    this.discard = this.discarder();
    this.producer.stop();
  }

  private discarder(): Discard | undefined {
    return both(this.excess?.discard, discarderOf(this.downstream));
  }

  private enqueue(value: T): void {
    const queue = (this.queue ??= new SpscLinkedArrayQueue());
    const { capacity, onFull } = this.overflow;
    if (this.credit > -capacity) queue.offer(value);
    else {
      const discard = this.discarder();
      try {
        if (!onFull) discard?.(value);
        if (!onFull?.(value, queue, discard))
          throw overflowError(this.excess?.source ?? this.liveSource() ?? this.name, capacity);
      } catch (error) {
        return this.onError(error);
      }
    }
    if (this.requested > 0 || (this.busy ? queue.size === 1 : this.runsAhead())) this.drain();
  }
}

/** Makes sure that what `sender` sends beyond the demand has somewhere to wait. */
export function admitExcess(sender: Sender, excess: Excess): true {
  const waiting = findWaiting(sender, excess);
  if (waiting) insertBacklog(waiting.sender, waiting.excess);
  return true;
}

/** Puts an outlet between a sender and a stage that has no demand left. It stays, but only live sources pay for one. */
function insertBacklog(sender: Sender, excess: Excess): void {
  const waiting = sender.downstream as Stage;
  const input = new Stage(waiting, backlogging, undefined);
  const backlog = new Outlet(waiting, excess.source, {
    readsFrom: input,
    onRequest: (n) => input.request(n),
    stop: () => input.cancel(),
    liveSource: () => input.liveSource(),
  });
  backlog.takeExcess(excess);
  backlog.busy = false;
  input.state = backlog;
  input.label = waiting.label;
  input.upstream = waiting.upstream;
  waiting.upstream = backlog;
  waiting.conditional = false;
  sender.downstream = input;
}

export const backlogging = /* @__PURE__ */ behavior<undefined, Outlet<unknown>>({
  onNext(value): void {
    this.state.onNext(value);
  },
  excess: (stage, excess) => stage.state.takeExcess(excess),
  error: (stage, error) => stage.state.onError(error),
  complete: (stage) => stage.state.onComplete(),
});

/** Writes `onNext` for the compiler, so that the call to the downstream is the pipeline's own. */
export function writeOnNext(out: string): string {
  const send = `${out}.busy = true;
    ${out}.requested--;
    ${out}.downstream.onNext(value);
    ${out}.busy = false;
    if (${out}.missed) ${out}.drain();`;
  return branch(`${out}.closed || ${out}.busy || ${out}.requested <= 0 || ${out}.fused`, `${out}.onNext(value);`, send);
}
