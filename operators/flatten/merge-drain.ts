import { combineErrors } from '../../src/errors/delayed-errors.js';
import { refillSize } from '../../src/protocol/demand.js';
import { Drain } from '../../src/drains/drain.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { reportUndeliverable } from '../../src/errors/report.js';
import { attachScalar } from '../../src/stages/scalar.js';
import { attachInner, attachSlice, emitSlice, endOf, resumeSlice, type Slice } from '../../src/stages/slice.js';
import { behavior, NO_SINK, Stage, type Receipt, type Sink } from '../../src/stages/stage.js';
import { RingChain } from '../../src/queues/ring-chain.js';
import { innerOf } from '../sources/input.js';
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
class MergeDrain extends Drain<unknown> {
  readonly conditional = true;
  readonly outer: Stage<MergeDrain> = new Stage(NO_SINK, outerBehavior, this);
  /** The inners that are running or have items queued. */
  private readonly inners: Inner[] = [];
  private queue: RingChain<unknown> | undefined = undefined;
  private readonly errors: unknown[] = [];
  private readonly refill: number;

  constructor(
    downstream: Sink<unknown>,
    readonly config: MergeConfig,
  ) {
    super(downstream);
    this.refill = refillSize(config.prefetch);
  }

  /** Runs an inner stream. Scalars and slices skip the subscription for as long as that cannot be told apart. */
  run(source: Flowable<unknown>): Receipt {
    const free = !this.busy && this.requested > 0;
    if (free && source.attach === attachScalar) {
      this.deliver(source.data);
      return this.outer.drop();
    }
    // An inner that starts during a signal has to queue, so it must be bounded.
    const credit = free && this.requested === Infinity ? Infinity : this.config.prefetch;
    if (!free || source.attach !== attachSlice) {
      const alone = credit === Infinity && this.inners.length === 0;
      return attachInner(source, this.admit(credit, 0), alone);
    }
    const slice = source.data as Slice;
    this.busy = true;
    const index = emitSlice(this, slice, slice.start);
    this.busy = false;
    if (this.missed) this.drain();
    if (index >= endOf(slice)) return this.outer.drop();
    if (!this.done) resumeSlice(slice, index, this.admit(credit, (index - slice.start) % this.refill));
  }

  innerNext(inner: Inner, value: unknown): void {
    if (!this.busy && this.requested > 0) {
      this.deliver(value);
      this.consumed(inner);
    } else {
      inner.state.queued++;
      (this.queue ??= new RingChain()).offer(inner);
      this.queue.offer(value);
      this.missed ||= this.busy;
    }
  }

  /** Frees an inner's place once it has ended and its items are out. */
  retire(inner: Inner): void {
    if (inner.state.queued > 0 || this.done) return;
    const moved = this.inners.pop()!;
    if (moved !== inner) this.inners[(moved.state.slot = inner.state.slot)] = moved;
    if (this.outer.done) this.drain();
    else if (this.config.concurrency !== Infinity) this.outer.request(1);
  }

  noteError(error: unknown): void {
    if (this.config.delayErrors && !this.done) this.errors.push(error);
    else this.fail(error);
  }

  protected pass(): void {
    while (this.requested > 0 && this.queue?.stored) {
      const inner = this.queue.poll() as Inner;
      if (this.downstream.onNext(this.queue.poll()) !== false) this.requested--;
      inner.state.queued--;
      if (inner.done) this.retire(inner);
      else this.consumed(inner);
    }
    if (this.outer.done && this.inners.length === 0) this.end(this.takeErrors());
  }

  protected release(): void {
    this.queue = undefined;
    this.outer.cancel();
    while (this.inners.length > 0) this.inners.pop()!.cancel();
    if (this.errors.length > 0) reportUndeliverable(this.takeErrors());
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

const outerBehavior = /* @__PURE__ */ behavior<MergeDrain, unknown>({
  conditional: true,
  start(stage): void {
    stage.arg.open();
    stage.request(stage.arg.config.concurrency);
  },
  onNext(value): Receipt {
    if (this.done) return;
    const merge = this.arg;
    const { name, mapper } = merge.config;
    let source: Flowable<unknown>;
    try {
      source = innerOf(name, mapper(value, this.index++));
    } catch (error) {
      this.upstream.cancel();
      return this.onError(error);
    }
    if (!merge.done) return merge.run(source);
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
