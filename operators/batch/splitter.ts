import { overflowError } from '../../src/errors/overflow.js';
import { DEFAULT_CAPACITY, DEFAULT_PREFETCH } from '../../src/protocol/demand.js';
import { FlumeError } from '../../src/errors/errors.js';
import { Flowable } from '../../src/flowable/flowable.js';
import { LIVE, Outlet, type Overflow, type Producer } from '../../src/drains/outlet.js';
import { reportUndeliverable } from '../../src/errors/report.js';
import { COMPLETE, EMPTY } from '../../src/protocol/sentinels.js';
import { behavior, IDLE, Stage, type Sink, type Upstream } from '../../src/stages/stage.js';
import { Unicast } from '../../src/drains/unicast.js';
import { discard, discardQueue } from '../../src/stages/discard.js';

/** The source is asked again when this many items of a prefetch have come. */
const REFILL = 96;

/** A window or a group, from the side of the operator that fills it. */
export class Branch implements Producer {
  /** Unset once it takes no more items. From then on only its Flowable holds what it has buffered. */
  out: Outlet<unknown> | undefined;
  /** Its Flowable, and what is emitted for it. Both are unset once it is emitted. */
  flow: Flowable<unknown> | undefined;
  item: unknown;
  /** Its buffer, until it is emitted. */
  unsent: Outlet<unknown> | undefined;
  subscribed = false;
  /** Its share of the splitter's `held`. */
  held = 0;
  onDetach: (() => void) | undefined = undefined;

  constructor(private readonly splitter: Splitter) {
    const stream = new Unicast(splitter.name, this, splitter.overflow);
    this.out = this.unsent = stream.out;
    this.item = this.flow = new Flowable(
      (sink) => {
        if (this.out && !this.subscribed) splitter.readers++;
        this.subscribed = true;
        stream.attach(sink);
      },
      undefined,
      splitter.name,
      undefined,
      true,
    );
    splitter.live.add(this);
  }

  push(value: unknown): void {
    const out = this.out;
    if (out === undefined) return this.refuse(value);
    out.onNext(value);
    if (out.requested !== Infinity) this.noteBacklog(out, value);
  }

  /** Gives up what it holds, because it will never be emitted. */
  abandon(): void {
    const { splitter, item, flow, unsent } = this;
    if (item === flow) discardQueue(splitter.downstream, unsent!.queue);
    else discard(splitter.downstream, item);
  }

  /** The items of a stream that the downstream has passed over were filtered out, not discarded. */
  private refuse(value: unknown): void {
    if (this.subscribed || this.flow) discard(this.splitter.downstream, value);
  }

  private noteBacklog(out: Outlet<unknown>, newest: unknown): void {
    // It overflowed, and its outlet has no subscriber to discard the item through.
    if (out.closed && !this.subscribed) this.refuse(newest);
    if (this.flow !== undefined) this.splitter.hold(this, Math.max(0, -out.credit));
    else if (out.credit <= -DEFAULT_PREFETCH && this.subscribed && !out.closed) this.splitter.lagging.add(this);
  }

  complete(): void {
    this.out?.onComplete();
  }

  /** Runs a task once the branch takes no more items, which may be now. */
  whenDetached(task: () => void): void {
    if (this.out) this.onDetach = task;
    else task();
  }

  liveSource(): string | undefined {
    return this.splitter.liveSource();
  }

  onRequest(): void {
    if (this.out) this.splitter.hungry.add(this);
    this.splitter.pull();
  }

  stop(): void {
    if (this.out?.done) this.cancelled();
    this.splitter.detach(this);
  }

  /** Its subscriber has cancelled. */
  protected cancelled(): void {}
}

/**
 * Emits windows or groups, and decides when their source is read and when it is let go.
 *
 * It reads while any branch has unmet demand, even if that makes others buffer: their subscribers may be waiting for
 * that branch, as in `concatMap` or `zip`. Otherwise it reads only for a downstream that wants a new branch, and only
 * while no subscribed branch lags. A branch without a subscriber never holds the source back.
 */
export class Splitter {
  /** The branches that take items, and how many of them have a subscriber. */
  readonly live = new Set<Branch>();
  readers = 0;
  /** Branches that had unmet demand, or a backlog, when last seen. `pull` checks them again. */
  readonly hungry = new Set<Branch>();
  readonly lagging = new Set<Branch>();
  readonly overflow: Overflow<unknown>;
  /** How many `request` calls from the downstream are running. */
  requesting = 0;
  private readonly out: Outlet<Branch>;
  private source: Upstream = IDLE;
  private done = false;
  /** With no overflow options, a live source's items go to their branches as they come. */
  private readonly followsLive: boolean;
  /** The part of the prefetch that is not requested. */
  private unrequested = DEFAULT_PREFETCH;
  /** Items in branches that have not been emitted. */
  private held = 0;
  /** The branch that was just emitted may be about to get its subscriber. */
  private undecided = false;
  /** Why the branch that is now closing overflowed. */
  private overflowed: unknown = EMPTY;
  private forgotten: FinalizationRegistry<Branch> | undefined = undefined;

  constructor(
    readonly downstream: Sink<unknown>,
    readonly name: string,
    { capacity, onFull, live }: Overflow<unknown> = LIVE,
  ) {
    this.followsLive = live === true;
    const exit = new Stage(downstream, delivering, this as Splitter);
    this.out = new Outlet<Branch>(
      exit,
      name,
      { readsFrom: this, stop(): void {}, liveSource: () => this.liveSource() },
      { capacity: Infinity },
    );
    this.overflow = {
      capacity,
      onFull: (value, queue, discard): boolean => {
        try {
          if (!onFull) discard?.(value);
          if (onFull?.(value, queue, discard)) return true;
          throw this.tooMany(capacity);
        } catch (error) {
          throw (this.overflowed = error);
        }
      },
    };
  }

  /** The downstream takes new branches. */
  get accepting(): boolean {
    return !this.out.closed && !this.done;
  }

  liveSource(): string | undefined {
    return this.followsLive ? this.source.liveSource?.() : undefined;
  }

  start(source: Upstream): void {
    this.source = source;
    this.out.open();
    this.pull();
  }

  emit(branch: Branch): void {
    if (this.accepting && this.out.credit <= -DEFAULT_CAPACITY) this.end(this.tooMany(DEFAULT_CAPACITY));
    if (!this.accepting) {
      this.detach(branch);
      return branch.abandon();
    }
    this.out.onNext(branch);
    this.pull();
  }

  /** An item of the source has been dealt with. */
  consumed(): void {
    if (++this.unrequested >= REFILL) this.pull();
  }

  /** Reads on if that is called for. Not during an emission, when new branches could not be emitted. */
  pull(): void {
    if (this.unrequested < REFILL || this.out.busy) return;
    if (some(this.hungry, 1, Infinity) || this.liveSource() !== undefined) this.refill();
    else if (this.accepting && this.out.credit > 0 && !some(this.lagging, -Infinity, -DEFAULT_PREFETCH)) this.refill();
  }

  /** Reads a little for a branch that waits to be emitted: a window that a clock closes would otherwise stay empty. */
  prime(branch: Branch): void {
    if (branch.flow && this.held < DEFAULT_PREFETCH) this.refill();
  }

  /** Ends every branch and then the downstream, each after its buffered items. */
  end(signal: unknown): void {
    if (this.done) return signal === COMPLETE ? undefined : reportUndeliverable(signal);
    this.done = true;
    this.source.cancel();
    for (const branch of this.live) branch.out!.onError(signal);
    if (!this.out.closed) this.out.onError(signal);
  }

  hold(branch: Branch, backlog: number): void {
    this.held += backlog - branch.held;
    branch.held = backlog;
    const limit = Math.max(DEFAULT_CAPACITY, this.overflow.capacity);
    if (this.held > limit && !this.done) this.end(this.tooMany(limit));
  }

  /** Stops feeding a branch. */
  detach(branch: Branch): void {
    const error = this.overflowed;
    this.overflowed = EMPTY;
    if (!this.live.delete(branch)) return;
    branch.out = undefined;
    this.hungry.delete(branch);
    this.lagging.delete(branch);
    this.forgotten?.unregister(branch);
    if (branch.subscribed) this.readers--;
    branch.onDetach?.();
    // The overflow of a branch that the downstream has passed over concerns only a subscriber that it may get later.
    if (error !== EMPTY && (branch.subscribed || branch.flow)) this.end(error);
    else this.review();
  }

  deliver(branch: Branch, downstream: Sink<unknown>): void {
    const { flow, item } = branch;
    branch.flow = branch.item = branch.unsent = undefined;
    this.held -= branch.held;
    this.undecided = true;
    downstream.onNext(item);
    if (branch.out && !branch.subscribed) this.watchForgotten(flow!, branch);
    // `take(1)` cancels at once, but a `concatMap` behind it subscribes only when its request has returned.
    if (this.requesting > 0 && !this.accepting && branch.out && !branch.subscribed) queueMicrotask(() => this.decide());
    else this.decide();
  }

  /** The downstream has cancelled. The source runs on for the branches that have subscribers. */
  leave(): void {
    // The outlet would discard the branches themselves, in place of their items.
    const unsent = this.out.queue;
    this.out.queue = undefined;
    this.out.cancel();
    for (const branch of this.live) if (branch.flow) this.detach(branch);
    this.review();
    while (unsent?.size) unsent.poll()!.abandon();
  }

  private decide(): void {
    this.undecided = false;
    this.review();
  }

  private review(): void {
    if (this.done) return;
    if (this.accepting || this.readers > 0 || this.undecided) return this.pull();
    const message = `${this.name}: the source was cancelled before this stream had a subscriber, so items are missing`;
    this.end(this.live.size > 0 ? new FlumeError(message, 'ERR_ABANDONED') : COMPLETE);
  }

  private refill(): void {
    const n = this.unrequested;
    if (n === 0 || this.done) return;
    this.unrequested = 0;
    this.source.request(n);
  }

  /** Drops a branch's buffer as soon as nobody can subscribe to it any more. */
  private watchForgotten(flow: Flowable<unknown>, branch: Branch): void {
    if (typeof FinalizationRegistry === 'undefined') return;
    this.forgotten ??= forgetting(this);
    this.forgotten.register(flow.start, branch, branch);
  }

  private tooMany(limit: number): Error {
    return overflowError(
      this.name,
      limit,
      'wait in its inner streams. Read them faster, read more of them at ' +
        'once (the concurrency of flatMap), or add onBackpressureBuffer, onBackpressureDrop or onBackpressureLatest to each',
    );
  }
}

function forgetting(splitter: Splitter): FinalizationRegistry<Branch> {
  return new FinalizationRegistry((branch) => branch.subscribed || splitter.detach(branch));
}

/** Tells whether some branch has a credit in the range, and removes those found outside it. */
function some(branches: Set<Branch>, least: number, most: number): boolean {
  for (const branch of branches) {
    const credit = branch.out!.credit;
    if (credit >= least && credit <= most) return true;
    branches.delete(branch);
  }
  return false;
}

const delivering = /* @__PURE__ */ behavior<Splitter, undefined, Branch>({
  onNext(branch): void {
    if (!this.done) this.arg.deliver(branch, this.downstream);
  },
  request({ arg: splitter, upstream }, n): void {
    splitter.requesting++;
    upstream.request(n);
    splitter.pull();
    splitter.requesting--;
  },
  cancel: (stage) => stage.arg.leave(),
});
