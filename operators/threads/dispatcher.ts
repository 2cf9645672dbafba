import { lossError, type Loss } from '../../schedulers/threads/spawn.js';
import type { Threads } from '../../schedulers/threads/thread-pool.js';
import type { Channel } from '../../schedulers/threads/thread.js';
import { PullDrain, type PullSource } from '../../src/drains/pull-drain.js';
import { reportUndeliverable } from '../../src/errors/report.js';
import { COMPLETE, EMPTY } from '../../src/protocol/sentinels.js';
import { inCurrentContext } from '../../src/protocol/context.js';
import { discarderOf, type Discard } from '../../src/stages/discard.js';
import type { Receiver } from '../../src/stages/sinks.js';
import { IDLE, type Sink, type Upstream } from '../../src/stages/stage.js';
import { SpscLinkedArrayQueue } from '../../src/queues/spsc-linked-array-queue.js';
import type { FailurePolicy } from '../errors/failure-handler.js';
import { BatchSizer } from './batch-sizer.js';
import { sendBatch, type Transfer } from './transfer.js';
import type { MapOrder, MapReply, Opening, Work } from './messages.js';
import { unpackError } from './packed-error.js';
import { PendingItems } from './pending-items.js';

const NAME = 'mapOnThreads';

export interface DispatchConfig {
  readonly work: Work;
  readonly ordered: boolean;
  readonly prefetch: number | undefined;
  readonly transfer: Transfer | undefined;
  readonly decide: FailurePolicy;
}

/** Consecutive items that went to one thread. */
interface Batch {
  /** How many have no outcome yet. */
  left: number;
  /** Results that wait for those of earlier batches. */
  results: unknown[][];
}

/** A flow's use of one thread. */
interface Lane {
  readonly slot: number;
  channel: Channel<Opening | MapOrder> | undefined;
  /** What the thread has yet to finish, oldest first. */
  readonly batches: SpscLinkedArrayQueue<Batch>;
  readonly pending: PendingItems | undefined;
}

/** The calling thread's side of `mapOnThreads`. */
export class Dispatcher implements Receiver<unknown>, PullSource<unknown> {
  private readonly puller: PullDrain<unknown>;
  private readonly sizer: BatchSizer;
  private readonly lanes: Lane[];
  private readonly discard: Discard | undefined;
  /** Runs in the subscriber's async context. A thread's messages come in that of whoever started it. */
  private readonly inContext = inCurrentContext((run: () => void) => run());
  private upstream = IDLE;
  private readonly unsent = new SpscLinkedArrayQueue<unknown>();
  /** The batches whose results are still wanted, in the order of the source. */
  private readonly batches = new Set<Batch>();
  private readonly ready = new SpscLinkedArrayQueue<unknown>();
  /** Items requested from the source, and neither emitted nor skipped. */
  private ahead = 0;
  private ending: unknown = EMPTY;

  constructor(
    downstream: Sink<unknown>,
    private readonly threads: Threads,
    private readonly config: DispatchConfig,
  ) {
    const first = threads.nextSlot();
    const discard = discarderOf(downstream);
    this.discard = discard && inCurrentContext(discard);
    this.puller = new PullDrain(downstream, this);
    this.sizer = new BatchSizer(threads.size, config.prefetch);
    this.lanes = Array.from({ length: threads.size }, (_, i) => ({
      slot: (first + i) % threads.size,
      channel: undefined,
      batches: new SpscLinkedArrayQueue(2),
      pending: this.discard && new PendingItems(this.discard),
    }));
  }

  onSubscribe(upstream: Upstream): void {
    this.upstream = upstream;
    this.puller.open();
  }

  onNext(value: unknown): void {
    this.unsent.offer(value);
    this.puller.drain();
  }

  onError(error: unknown): void {
    this.ending = error;
    this.puller.drain();
  }

  onComplete(): void {
    this.onError(COMPLETE);
  }

  pull(): unknown {
    const value = this.ready.poll(EMPTY);
    if (value !== EMPTY) this.ahead--;
    return value;
  }

  settle(): void {
    const { sizer, puller } = this;
    for (let lane; !this.unsent.isEmpty() && (lane = this.freeLane());) this.dispatch(lane);
    if (this.ending !== EMPTY) {
      if (this.unsent.size + this.batches.size + this.ready.size === 0 && !puller.done) puller.end(this.ending);
    } else if (this.ahead + sizer.size <= sizer.window) {
      // A batch at a time, so that the threads start while a slow synchronous source makes the next.
      this.ahead += sizer.size;
      this.upstream.request(sizer.size);
      puller.drain();
    }
  }

  release(): void {
    this.giveUpQueue(this.ready);
    for (const batch of this.batches) this.giveUpBatch(batch);
    for (const lane of this.lanes) this.close(lane);
    this.stopReading(COMPLETE);
  }

  /** An idle thread takes whatever there is; a busy one, only a full batch. */
  private freeLane(): Lane | undefined {
    const { sizer } = this;
    let least = this.lanes[0]!;
    for (const lane of this.lanes) if (lane.batches.size < least.batches.size) least = lane;
    return least.batches.size < (this.unsent.size >= sizer.size ? sizer.depth : 1) ? least : undefined;
  }

  private dispatch(lane: Lane): void {
    const { unsent, sizer, config } = this;
    const items = Array.from({ length: Math.min(sizer.size, unsent.size) }, () => unsent.poll());
    let channel: Channel<MapOrder>;
    try {
      channel = lane.channel ??= this.open(lane);
    } catch (error) {
      this.giveUp(items);
      return this.stopReading(error);
    }
    const started = performance.now();
    const { sent, error } = sendBatch(NAME, items, config.transfer, (part, moved) =>
      channel.send(['items', part], moved),
    );
    sizer.sent(items.length, performance.now() - started);
    if (sent > 0) {
      const batch = { left: sent, results: [] };
      lane.batches.offer(batch);
      this.batches.add(batch);
    }
    lane.pending?.add(items.slice(0, sent));
    if (error === EMPTY) return;
    this.giveUp(items.slice(sent));
    this.stopReading(error);
  }

  private open(lane: Lane): Channel<Opening | MapOrder> {
    const channel = this.threads.threadAt(NAME, lane.slot).open<Opening | MapOrder, MapReply>({
      receive: (reply) => this.inContext(() => this.receive(lane, reply)),
      lose: (loss) => this.inContext(() => this.lose(lane, loss)),
    });
    channel.send(['map', this.config.work]);
    return channel;
  }

  private receive(lane: Lane, reply: MapReply): void {
    const batch = lane.batches.peek();
    // What follows a failure would not have run on one thread, so its outcome is of no interest.
    if (batch === undefined || !this.batches.has(batch)) {
      lane.pending?.receive(reply);
      return this.close(lane);
    }
    if (reply[0] === 'results') {
      batch.results.push(reply[1]);
      this.sizer.worked(reply[1].length, reply[2]);
      this.advance(lane, reply[1].length);
    } else if (reply[0] === 'threw') this.judge(lane, unpackError(reply[1]), reply[2]);
    else if (reply[0] === 'error') this.endAt(lane, unpackError(reply[1]));
    this.gather();
  }

  private judge(lane: Lane, error: unknown, attempt: number): void {
    const { decide } = this.config;
    let action: ReturnType<FailurePolicy>;
    try {
      action = decide(error, attempt);
    } catch (thrown) {
      return this.puller.done ? reportUndeliverable(thrown) : this.endAt(lane, thrown);
    }
    if (action === 'stop') return this.endAt(lane, COMPLETE);
    lane.channel?.send([action]);
    if (action === 'retry') return;
    this.ahead--;
    this.advance(lane, 1);
  }

  /** A thread that held nothing of this flow costs it nothing: the next item opens its replacement. */
  private lose(lane: Lane, loss: Loss): void {
    const batch = lane.batches.peek();
    lane.channel = undefined;
    if (batch !== undefined && this.batches.has(batch)) this.endAt(lane, lossError(NAME, loss));
    lane.pending?.end();
    this.gather();
  }

  private advance(lane: Lane, items: number): void {
    lane.pending?.remove(items);
    if ((lane.batches.peek()!.left -= items) === 0) lane.batches.poll();
  }

  /** Ends the stream at the item that this lane is on, after the results of all before it. */
  private endAt(lane: Lane, signal: unknown): void {
    const last = lane.batches.peek()!;
    this.close(lane);
    let later = false;
    for (const batch of this.batches) {
      if (later) this.giveUpBatch(batch);
      later ||= batch === last;
    }
    last.left = 0;
    this.stopReading(signal);
  }

  private stopReading(signal: unknown): void {
    this.ending = signal;
    this.giveUpQueue(this.unsent);
    this.upstream.cancel();
  }

  private close(lane: Lane): void {
    const channel = lane.channel;
    lane.channel = undefined;
    channel?.close(lane.pending);
  }

  private giveUp(items: unknown[]): void {
    for (const item of items) this.discard?.(item);
  }

  private giveUpBatch(batch: Batch): void {
    this.batches.delete(batch);
    for (const results of batch.results.splice(0)) this.giveUp(results);
  }

  private giveUpQueue(queue: SpscLinkedArrayQueue<unknown>): void {
    while (this.discard && !queue.isEmpty()) this.discard(queue.poll());
    queue.clear();
  }

  /** Emits the results whose turn it is. */
  private gather(): void {
    for (const batch of this.batches) {
      for (const results of batch.results.splice(0)) for (const result of results) this.ready.offer(result);
      if (batch.left === 0) this.batches.delete(batch);
      else if (this.config.ordered) break;
    }
    this.puller.drain();
  }
}
