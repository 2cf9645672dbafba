import type { Port } from '../../schedulers/threads/envelope.js';
import { nextTurn } from '../../schedulers/threads/next-turn.js';
import type { Job } from '../../schedulers/threads/serve.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import { SpscLinkedArrayQueue } from '../../src/queues/spsc-linked-array-queue.js';
import { buffersOf, cloneError, sendBatch } from './transfer.js';
import { load, type Exported } from './load.js';
import type { MapOrder, MapReply, Work } from './messages.js';
import { packError } from './packed-error.js';

const NAME = 'mapOnThreads';

/** A batch that runs longer than this stops to send its results, hear of a cancel and let other flows run. */
const TURN_MS = 10;

/** The worker's side of `mapOnThreads`. */
export class MapJob implements Job<MapOrder> {
  /** An error stands for a batch that could not be read. */
  private readonly batches = new SpscLinkedArrayQueue<unknown[] | Error>(2);
  private results: unknown[] = [];
  /** The asynchronous call that is running. */
  private call: Promise<unknown> | undefined = undefined;
  private closed = false;
  private started = 0;
  private sendMs = 0;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  private onBatch: (() => void) | undefined = undefined;
  private onAction: ((action: 'retry' | 'skip') => void) | undefined = undefined;

  constructor(
    private readonly port: Port<MapReply>,
    private readonly work: Work,
  ) {
    this.run().catch((error: unknown) => this.fail(error));
  }

  receive(order: MapOrder): void {
    if (order[0] !== 'items') return this.onAction!(order[0]);
    this.batches.offer(order[1]);
    this.onBatch?.();
  }

  miss(cause: unknown): void {
    this.batches.offer(cloneError(NAME, 'an item', cause));
    this.onBatch?.();
  }

  flush(): void {
    const results = this.results;
    clearTimeout(this.timer);
    this.timer = undefined;
    if (results.length === 0 || this.closed) return;
    this.results = [];
    const now = performance.now();
    const ms = now - this.started + this.sendMs;
    const { error } = sendBatch(NAME, results, this.work[2] ? buffersOf : undefined, (part, moved) =>
      this.port.send(['results', part, (ms * part.length) / results.length], moved),
    );
    this.sendMs = performance.now() - now;
    if (error !== EMPTY) this.fail(error);
  }

  close(): void {
    this.closed = true;
  }

  async handBack(): Promise<void> {
    this.flush();
    const call = this.closed ? undefined : this.call;
    this.close();
    if (!call) return;
    this.port.send(['last call']);
    // With no result to send, the flow discards the item instead.
    await call.then((result) => this.port.send(['results', [result], 0])).catch(() => {});
  }

  /** Once closed, it returns, or waits for a message that never comes and is collected. */
  private async run(): Promise<void> {
    const mapper = await load(NAME, this.work);
    while (!this.closed) {
      if (this.batches.isEmpty()) await new Promise<void>((resolve) => (this.onBatch = resolve));
      this.onBatch = undefined;
      const batch = this.batches.poll()!;
      if (!Array.isArray(batch)) throw batch;
      await this.mapAll(mapper, batch);
    }
  }

  private async mapAll(mapper: Exported, items: unknown[]): Promise<void> {
    for (let index = 0, attempt = 1; index < items.length && !this.closed;) {
      await new Promise<void>(nextTurn);
      this.started = performance.now();
      try {
        while (index < items.length && !this.closed) {
          let result = mapper(items[index]);
          if (typeof (result as PromiseLike<unknown> | undefined)?.then === 'function') {
            // The wait may be long, and the results before it should not share it.
            if (this.results.length > 0) this.timer ??= setTimeout(() => this.flush(), TURN_MS);
            this.call = Promise.resolve(result);
            result = await this.call;
            this.call = undefined;
          }
          this.results.push(result);
          index++;
          attempt = 1;
          if (performance.now() - this.started > TURN_MS) break;
        }
        this.flush();
      } catch (error) {
        this.call = undefined;
        this.flush();
        if ((await this.ask(error, attempt++)) === 'retry') continue;
        index++;
        attempt = 1;
      }
    }
  }

  /** The item stays here meanwhile, so that one whose buffers were moved can be tried again. */
  private ask(error: unknown, attempt: number): Promise<'retry' | 'skip'> {
    if (!this.closed) this.port.send(['threw', packError(error), attempt]);
    return new Promise((resolve) => (this.onAction = resolve));
  }

  private fail(error: unknown): void {
    if (!this.closed) this.port.send(['error', packError(error)]);
    this.close();
  }
}
