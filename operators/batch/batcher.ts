import { receiverOperator, type Untyped } from '../../src/flowable/assembly.js';
import { COMPLETE } from '../../src/protocol/sentinels.js';
import type { Receiver } from '../../src/stages/sinks.js';
import { IDLE, type Sink, type Upstream } from '../../src/stages/stage.js';
import { Sequencer } from './sequencer.js';

/** What a {@link Batcher} fills, arrays or windows, and how it reads the source. `B` is one of them. */
export interface Output<B> {
  /** Gives the downstream its subscription. The output cancels `source` when it needs no more items. */
  start(source: Upstream): void;
  /** Returns nothing when the downstream has gone. */
  open(): B | undefined;
  add(body: B, value: unknown): void;
  close(body: B): void;
  /** Runs a task once nobody can read the body any more, where that can happen before it is closed. */
  whenUnread?(body: B, task: () => void): void;
  /** An item has been dealt with. */
  consumed(): void;
  /** Ends with `COMPLETE` or an error, while these are open. */
  end(signal: unknown, open: B[]): void;
}

/** An open buffer or window. */
export interface Batch {
  readonly body: unknown;
  size: number;
  /** Stops whatever waits to close it. */
  release: (() => void) | undefined;
}

/** A rule's part in one subscription. */
export interface Cuts {
  /** Runs once, before the first item. */
  start?(): void;
  beforeItem?(): void;
  afterClose?(): void;
  stop?(): void;
}

/** Says when batches open and close, whether they are buffers or windows. */
export interface Rule {
  /** A batch closes by itself at this many items. */
  readonly maxSize: number;
  /** It follows other streams. They are subscribed to after the source, or at its first signal if that comes sooner. */
  readonly watches?: boolean;
  cuts(batcher: Batcher): Cuts;
}

export function batching(name: string, rule: Rule, output: (downstream: Sink<unknown>) => Output<unknown>): Untyped {
  return receiverOperator(
    name,
    (downstream) => new Batcher(downstream as Sink<unknown>, rule, output(downstream as Sink<unknown>)),
  );
}

/** Hands each item to every open batch. Call `open` and `close` only from tasks of `events`. */
export class Batcher implements Receiver<unknown> {
  readonly events: Sequencer;
  /** Oldest first. */
  readonly batches = new Set<Batch>();
  private readonly cuts: Cuts;
  private upstream: Upstream = IDLE;
  private started = false;

  constructor(
    downstream: Sink<unknown>,
    private readonly rule: Rule,
    private readonly output: Output<unknown>,
  ) {
    this.events = new Sequencer(downstream, (error) => this.end(error));
    this.cuts = rule.cuts(this);
  }

  onSubscribe(upstream: Upstream): void {
    this.upstream = upstream;
    this.output.start({
      readsFrom: this,
      request: (n) => upstream.request(n),
      cancel: () => this.stop(),
      liveSource: () => upstream.liveSource?.(),
    });
    if (!this.rule.watches) this.attached();
  }

  attached(): void {
    if (this.started) return;
    this.started = true;
    if (!this.events.stopped) this.cuts.start?.();
  }

  onNext(value: unknown): void {
    this.attached();
    this.events.accept(value, this.add);
  }

  onError(error: unknown): void {
    this.attached();
    this.events.fail(error);
  }

  onComplete(): void {
    this.attached();
    this.events.run(() => this.end(COMPLETE));
  }

  /** Returns nothing when no more batches are wanted. */
  open(): Batch | undefined {
    const body = this.output.open();
    if (body === undefined || this.events.stopped) return;
    const batch = { body, size: 0, release: undefined };
    this.batches.add(batch);
    return batch;
  }

  close(batch: Batch | undefined): void {
    if (!batch || !this.batches.delete(batch)) return;
    batch.release?.();
    this.output.close(batch.body);
    if (!this.events.stopped) this.cuts.afterClose?.();
  }

  /** Runs a task of `events` if a window loses its reader while it is open. */
  whenUnread(batch: Batch, task: () => void): void {
    this.output.whenUnread?.(batch.body, () => this.events.run(() => this.batches.has(batch) && task()));
  }

  end(signal: unknown): void {
    const open = Array.from(this.batches, (batch) => batch.body);
    this.stop();
    this.output.end(signal, open);
  }

  private readonly add = (value: unknown): void => {
    const { batches, output } = this;
    try {
      this.cuts.beforeItem?.();
    } catch (error) {
      this.events.discard(value);
      throw error;
    }
    if (this.events.stopped) return this.events.discard(value);
    // The full ones are the oldest. They close after the loop, because that may open another.
    let full = 0;
    for (const batch of batches) {
      output.add(batch.body, value);
      if (++batch.size === this.rule.maxSize) full++;
    }
    while (full-- > 0) this.close(batches.values().next().value);
    output.consumed();
  };

  private stop(): void {
    this.events.stop();
    this.cuts.stop?.();
    for (const batch of this.batches) batch.release?.();
    this.batches.clear();
    this.upstream.cancel();
  }
}
