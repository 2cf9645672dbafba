import { admitExcess } from '../../src/drains/outlet.js';
import { combineErrors } from '../../src/errors/delayed-errors.js';
import { refillSize } from '../../src/protocol/demand.js';
import { Drain, unsubscribed } from '../../src/drains/drain.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { reportUndeliverable } from '../../src/errors/report.js';
import { SpscLinkedArrayQueue } from '../../src/queues/spsc-linked-array-queue.js';
import { discarderOf } from '../../src/stages/discard.js';
import type { Rule } from '../../src/stages/rule.js';
import { attachScalar } from '../../src/stages/scalar.js';
import {
  attachInner,
  attachSlice,
  directInnerRule,
  emitSlice,
  endOf,
  resumeSlice,
  type Slice,
} from '../../src/stages/slice.js';
import { behavior, Stage, type Receipt, type Sink, type Upstream } from '../../src/stages/stage.js';
import { RingChain } from '../../src/queues/ring-chain.js';
import { liveInner } from './literal.js';
import { acceptInner, failOuter } from './outer.js';
import type { InnerMapper } from './types.js';

export interface MergeConfig {
  readonly name: string;
  readonly mapper: InnerMapper;
  readonly concurrency: number;
  readonly prefetch: number;
  readonly delayErrors: boolean;
}

export function attachMerge(source: Flowable<unknown>, downstream: Sink<never>, config: MergeConfig): void {
  source.attach(new MergeDrain(downstream as Sink<unknown>, config).outer);
}

interface Membership {
  /** Its place in `inners`. */
  slot: number;
  /** How many of its items are in the queue. */
  queued: number;
  /** Its first request: `Infinity` when it never needs another. */
  readonly credit: number;
}

/** An inner stream's sink. Its `index` counts the items emitted since the last refill. */
type Inner = Stage<MergeDrain, Membership>;

/**
 * The engine of `flatMap` and `merge`. Items that cannot go out at once wait in one queue, each paired with its inner,
 * so they keep their order of arrival and no inner can starve another.
 */
export class MergeDrain extends Drain<unknown> {
  readonly conditional = true;
  readonly outer: Stage<MergeDrain, never> = new Stage(this.downstream, outerBehavior, this);
  /** The inners that are running or have items queued. */
  private readonly inners: Inner[] = [];
  private queue: RingChain<unknown> | undefined = undefined;
  private readonly errors: unknown[] = [];
  private readonly refill: number;
  /** The inner of the latest item, and the source's name while every item in the queue is a live one. */
  private latest: Upstream | undefined = undefined;
  private queuedLive: string | undefined = undefined;
  /** All demand so far, and for each inner that ended ahead of it, the total at which its place is free. */
  private granted = 0;
  private heldPlaces: SpscLinkedArrayQueue<number> | undefined = undefined;

  constructor(
    downstream: Sink<unknown>,
    readonly config: MergeConfig,
  ) {
    super(downstream);
    this.refill = refillSize(config.prefetch);
  }

  get name(): string {
    return this.config.name;
  }

  override request(n: number): void {
    this.granted += n;
    super.request(n);
    while (this.heldPlaces?.size && this.heldPlaces.peek()! <= this.granted) {
      this.heldPlaces.poll();
      if (!this.outer.done) this.outer.request(1);
    }
  }

  liveSource(): string | undefined {
    const { outer, config } = this;
    // Demand that frees a place would otherwise read a source that can wait.
    if (!outer.done && config.concurrency !== Infinity && outer.liveSource() === undefined) return undefined;
    return this.queue?.stored ? this.queuedLive : (this.latest ?? this.inners[0] ?? outer).liveSource?.();
  }

  /** Runs an inner stream. Scalars and slices skip the subscription for as long as that cannot be told apart. */
  run(source: Flowable<unknown>): Receipt {
    source = liveInner(source, this.outer, this.requested);
    const free = !this.busy && this.requested > 0;
    if (free && source.start === attachScalar) {
      this.latest = unsubscribed(this);
      this.deliver(source.data);
      return this.outer.drop();
    }
    // An inner that starts during a signal has to queue, so it must be bounded.
    const credit = free && this.requested === Infinity ? Infinity : this.config.prefetch;
    if (!free || source.start !== attachSlice) {
      const alone = credit === Infinity && this.inners.length === 0;
      return attachInner(source, this.admit(credit, 0), alone);
    }
    const slice = source.data as Slice;
    this.latest = unsubscribed(this);
    this.busy = true;
    const index = emitSlice(this, slice, slice.start);
    this.busy = false;
    if (this.missed) this.drain();
    if (index >= endOf(slice)) return this.outer.drop();
    if (!this.done) resumeSlice(slice, index, this.admit(credit, (index - slice.start) % this.refill));
  }

  innerNext(inner: Inner, value: unknown): void {
    this.latest = inner;
    if (!this.busy && this.requested > 0) {
      this.deliver(value);
      this.consumed(inner);
    } else {
      if (!this.queue?.stored || this.queuedLive !== undefined) this.queuedLive = inner.liveSource();
      inner.state.queued++;
      (this.queue ??= new RingChain()).offer(inner);
      this.queue.offer(value);
      if (this.busy || this.queuedLive !== undefined) this.drain();
    }
  }

  /** Frees an inner's place once it has ended and its items are out. */
  retire(inner: Inner): void {
    if (inner.state.queued > 0 || this.done) return;
    const moved = this.inners.pop()!;
    if (moved !== inner) this.inners[(moved.state.slot = inner.state.slot)] = moved;
    if (this.outer.done) this.drain();
    else if (this.config.concurrency === Infinity) return;
    else if (this.requested >= 0 || this.outer.liveSource() !== undefined) this.outer.request(1);
    else (this.heldPlaces ??= new SpscLinkedArrayQueue()).offer(this.granted - this.requested);
  }

  noteError(error: unknown): void {
    if (this.config.delayErrors && !this.done) this.errors.push(error);
    else this.fail(error);
  }

  protected pass(): void {
    while (this.queue?.stored && (this.requested > 0 || this.runsAhead())) {
      const inner = (this.latest = this.queue.poll() as Inner);
      if (this.downstream.onNext(this.queue.poll()) !== false) this.requested--;
      inner.state.queued--;
      if (inner.done) this.retire(inner);
      else this.consumed(inner);
    }
    if (this.outer.done && this.inners.length === 0) this.end(this.takeErrors());
  }

  protected release(): void {
    const queue = this.queue;
    this.queue = undefined;
    this.outer.cancel();
    while (this.inners.length > 0) this.inners.pop()!.cancel();
    const discard = queue?.stored ? discarderOf(this.downstream) : undefined;
    while (discard && queue!.poll()) discard(queue!.poll());
    if (this.errors.length > 0) reportUndeliverable(this.takeErrors());
  }

  private runsAhead(): boolean {
    return this.queuedLive !== undefined && admitExcess(this, { source: this.queuedLive });
  }

  private takeErrors(): unknown {
    return combineErrors(this.config.name, this.errors.splice(0));
  }

  private deliver(value: unknown): void {
    this.busy = true;
    if (this.downstream.onNext(value) !== false) this.requested--;
    this.busy = false;
    if (this.missed) this.drain();
  }

  private consumed(inner: Inner): void {
    if (inner.state.credit === Infinity || ++inner.index < this.refill) return;
    inner.index = 0;
    inner.request(this.refill);
  }

  private admit(credit: number, consumed: number): Inner {
    const inner = new Stage(this.downstream, innerBehavior, this as MergeDrain);
    inner.index = consumed;
    inner.state = { slot: this.inners.length, queued: 0, credit: credit - consumed };
    this.inners.push(inner);
    return inner;
  }
}

const outerBehavior = /* @__PURE__ */ behavior<MergeDrain, never>({
  conditional: true,
  transparent: false,
  start(stage): void {
    stage.arg.open();
    stage.request(stage.arg.config.concurrency);
  },
  onNext(value): Receipt {
    if (this.done) return;
    const mapper = this.arg.config.mapper;
    let result: unknown;
    try {
      result = mapper(value, this.index++);
    } catch (error) {
      return failOuter(this, value, error);
    }
    return acceptInner(this, value, result);
  },
  error(stage, error): void {
    stage.arg.noteError(error);
    stage.arg.drain();
  },
  complete: (stage) => stage.arg.drain(),
});

const innerBehavior = /* @__PURE__ */ behavior<MergeDrain, Membership>({
  start: (inner) => inner.request(inner.state.credit),
  onNext(value): void {
    if (!this.done) this.arg.innerNext(this, value);
  },
  error(inner, error): void {
    inner.arg.noteError(error);
    inner.arg.retire(inner);
  },
  complete: (inner) => inner.arg.retire(inner),
});

export const mergeRule: Rule = {
  name: 'flatMap',
  behavior: outerBehavior,
  callbacks: ({ arg }: Stage<MergeDrain, never>) => [arg.config.mapper],
  item: (step) => step.drop(),
  flattening: {
    drainOf: (merge: MergeDrain) => merge,
    drainPath: '',
    mapperPath: '.config.mapper',
    idle: (drain) => `${drain}.inners.length === 0`,
    accept: acceptInner,
  },
};

export const mergeInnerRule: Rule = /* @__PURE__ */ directInnerRule(innerBehavior);
