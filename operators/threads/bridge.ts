import type { Port } from '../../schedulers/threads/envelope.js';
import { nextTurn } from '../../schedulers/threads/next-turn.js';
import { PullDrain, type PullSource } from '../../src/drains/pull-drain.js';
import { COMPLETE, EMPTY } from '../../src/protocol/sentinels.js';
import { discard, discarderOf, discardQueue, type Discard } from '../../src/stages/discard.js';
import { sinkOf, type Receiver } from '../../src/stages/sinks.js';
import type { Sink } from '../../src/stages/stage.js';
import { SpscLinkedArrayQueue } from '../../src/queues/spsc-linked-array-queue.js';
import { sendBatch, type Transfer } from './transfer.js';
import type { Signal } from './messages.js';
import { packError, unpackError } from './packed-error.js';

/** How long a flood may keep items from being sent, or a worker from hearing messages. */
const TURN_MS = 5;

/**
 * One end of a rail that crosses to a thread and back; both ends are alike. Each way starts with a demand of
 * `prefetch`, unasked, so that rails get even shares while their threads are still starting.
 */
export class Bridge {
  readonly outbound: Outbound;
  readonly inbound: Inbound;

  /** `downstream` is where this end's discards and clean-up go. */
  constructor(
    private readonly downstream: Sink<never>,
    port: Port<Signal>,
    prefetch: number,
    transfer: Transfer | undefined,
    inWorker: boolean,
  ) {
    this.inbound = new Inbound(downstream, port, prefetch, inWorker);
    this.outbound = new Outbound(downstream, port, prefetch, transfer, this.inbound);
  }

  receive(signal: Signal): void {
    switch (signal[0]) {
      case 'request':
        return this.outbound.request(signal[1]);
      case 'items':
        return this.inbound.accept(signal[1]);
      case 'discarded':
        return discard(this.downstream, signal[1]);
      case 'complete':
        return this.inbound.end(COMPLETE);
      case 'error':
        return this.inbound.end(unpackError(signal[1]));
      case 'same error':
        return this.inbound.end(this.outbound.ending);
    }
  }
}

/** Subscribes to a stream and sends it across. An item after a pause leaves at once; a flood leaves in batches. */
class Outbound implements Receiver<unknown> {
  readonly sink: Sink<unknown>;
  private readonly discard: Discard | undefined;
  /** The terminal signal that it sent. */
  ending: unknown = EMPTY;
  private items: unknown[] = [];
  private due = 0;
  private scheduled = false;
  private subscribed = false;
  private credit: number;

  constructor(
    downstream: Sink<never>,
    private readonly port: Port<Signal>,
    private readonly prefetch: number,
    private readonly transfer: Transfer | undefined,
    private readonly inbound: Inbound,
  ) {
    this.sink = sinkOf(downstream, this);
    this.discard = discarderOf(downstream);
    this.credit = prefetch;
  }

  onSubscribe(): void {
    this.subscribed = true;
    this.sink.request(this.credit);
  }

  request(n: number): void {
    this.credit += n;
    // What this demand lets through is a flood, not an item after a pause.
    if (this.items.length === 0) this.due = performance.now() + TURN_MS;
    if (this.subscribed && !this.sink.done) this.sink.request(n);
  }

  onNext(value: unknown): void {
    const count = this.items.push(value);
    if (--this.credit === 0 || count * 2 >= this.prefetch || performance.now() >= this.due) return this.flush();
    if (this.scheduled) return;
    this.scheduled = true;
    nextTurn(() => {
      this.scheduled = false;
      this.flush();
    });
  }

  onError(error: unknown): void {
    this.flush();
    this.finish(error);
  }

  onComplete(): void {
    this.onError(COMPLETE);
  }

  flush(): void {
    const items = this.items;
    if (items.length === 0) return;
    this.items = [];
    const { sent, error } = sendBatch('runOnThreads', items, this.transfer, (part, moved) =>
      this.port.send(['items', part], moved),
    );
    this.due = performance.now() + TURN_MS;
    if (error === EMPTY) return;
    this.items = items.slice(sent);
    this.finish(error);
  }

  cancel(): void {
    for (const item of this.items.splice(0)) this.discard?.(item);
    this.sink.cancel();
  }

  private finish(signal: unknown): void {
    if (this.ending !== EMPTY) return;
    this.ending = signal;
    this.cancel();
    if (signal === COMPLETE) this.port.send(['complete']);
    else this.port.send(signal === this.inbound.ending ? ['same error'] : ['error', packError(signal)]);
  }
}

/** The stream that comes across. In a worker it emits in turns, between which messages are heard. */
class Inbound implements PullSource<unknown> {
  /** The terminal signal that waits behind the items. */
  ending: unknown = EMPTY;
  /** For `inspect`: the stage whose items go the other way. */
  readsFrom: Sink<never> | undefined = undefined;
  private readonly items = new SpscLinkedArrayQueue<unknown>();
  private puller: PullDrain<unknown> | undefined = undefined;
  private onRelease: (() => void) | undefined = undefined;
  private released = false;
  private consumed = 0;
  private deadline = 0;
  private scheduled = false;

  constructor(
    private downstream: Sink<never>,
    private readonly port: Port<Signal>,
    private readonly prefetch: number,
    private readonly takesTurns: boolean,
  ) {}

  /** Gives the stream its one subscriber. */
  attach(sink: Sink<unknown>, onRelease?: () => void): void {
    this.downstream = sink;
    this.onRelease = onRelease;
    (this.puller = new PullDrain(sink, this)).open();
  }

  accept(items: unknown[]): void {
    if (this.released || this.ending !== EMPTY) return items.forEach((item) => discard(this.downstream, item));
    for (const item of items) this.items.offer(item);
    this.puller?.drain();
  }

  end(signal: unknown): void {
    if (this.ending === EMPTY) this.ending = signal;
    this.puller?.drain();
  }

  pull(): unknown {
    if (this.items.isEmpty()) return EMPTY;
    if (this.takesTurns && performance.now() >= this.deadline) {
      this.awaitTurn();
      return EMPTY;
    }
    if (++this.consumed * 2 >= this.prefetch) this.refill();
    return this.items.poll();
  }

  settle(): void {
    if (this.ending !== EMPTY && this.items.isEmpty()) this.puller!.end(this.ending);
  }

  release(): void {
    this.released = true;
    discardQueue(this.downstream, this.items);
    this.items.clear();
    this.onRelease?.();
  }

  private awaitTurn(): void {
    if (this.scheduled) return;
    this.scheduled = true;
    // Slow items are replaced a few at a time, so that the last of them are shared out evenly.
    this.refill();
    nextTurn(() => {
      this.scheduled = false;
      this.deadline = performance.now() + TURN_MS;
      this.puller!.drain();
    });
  }

  private refill(): void {
    if (this.consumed > 0 && this.ending === EMPTY) this.port.send(['request', this.consumed]);
    this.consumed = 0;
  }
}
