import { Outlet, type Producer } from '../../src/drains/outlet.js';
import { inCurrentContext } from '../../src/protocol/context.js';
import { cleanUp } from '../../src/stages/cleanup.js';
import type { Sink } from '../../src/stages/stage.js';
import { Acknowledger } from './acknowledger.js';
import { Connection } from './connection.js';
import { GroupReader, LARGEST_PAGE, type Delivery, type Membership } from './group-reader.js';
import type { Topology } from './topology.js';
import { afterReactions, Pause, waitAtMost } from './waiting.js';

/** An entry of a Redis stream. */
export interface RedisEntry<V = string> {
  readonly id: string;
  readonly fields: Record<string, V>;
  /** Tells the group that the entry has been handled. It works after cancel too, while the client is open. */
  readonly ack: () => Promise<void>;
  /** How often the group has been given this entry, counting this time. Only an entry that you make can lack it. */
  readonly deliveries?: number;
}

/** How long an end waits for acknowledgements that are under way, in milliseconds. */
const GRACE = 1000;

/** One subscription to `fromRedisStream`. */
export class Reading<V> implements Producer {
  private readonly out: Outlet<RedisEntry<V>>;
  private readonly reader: GroupReader;
  private readonly connection: Connection;
  private readonly acknowledger: Acknowledger;
  private readonly demand = new Pause();
  private running: Promise<void> | undefined = undefined;

  constructor(
    sink: Sink<RedisEntry<V>>,
    topology: Topology,
    member: Membership,
    private readonly onRetry: ((error: unknown) => void) | undefined,
  ) {
    // An `ack()` may be called, and so fail, in the context of another subscription.
    const retrying = inCurrentContext((error: unknown) => this.reportRetry(error));
    this.out = new Outlet(sink, 'fromRedisStream', this);
    this.reader = new GroupReader(member, retrying);
    this.connection = new Connection(topology, this.reader);
    this.acknowledger = new Acknowledger(topology, member, retrying);
  }

  start(): void {
    this.out.open();
    this.running = this.run();
  }

  onRequest(): void {
    this.demand.end();
  }

  stop(): void {
    this.demand.end();
    cleanUp(this.out.downstream, () => this.close());
  }

  /** One loop for the whole subscription, so entries come in the subscriber's async context, whoever asks for them. */
  private async run(): Promise<void> {
    const { out, reader } = this;
    try {
      while (!out.closed) {
        if (out.credit > 0) {
          this.emit(await this.connection.run((client) => reader.next(client, Math.min(out.credit, LARGEST_PAGE))));
        } else {
          await this.demand.wait();
          // Demand comes back an item at a time, from handlers that finish together. One read can meet it all.
          if (!out.closed) await afterReactions();
        }
      }
    } catch (error) {
      if (!out.closed) out.onError(error);
    }
    this.emit(reader.claimed);
  }

  /** After the end, the outlet hands the entries to `doOnDiscard`. */
  private emit(page: Delivery[]): void {
    const { out, acknowledger } = this;
    for (const { id, fields, deliveries } of page) {
      out.onNext({ id, fields: fields as Record<string, V>, ack: () => acknowledger.ack(id), deliveries });
    }
  }

  private reportRetry(error: unknown): void {
    const { out, onRetry } = this;
    try {
      if (!out.closed) onRetry?.(error);
    } catch (thrown) {
      out.onError(thrown);
    }
  }

  private async close(): Promise<void> {
    this.connection.close();
    await waitAtMost(GRACE, Promise.all([this.running, this.acknowledger.finish()]));
    this.acknowledger.close();
  }
}
