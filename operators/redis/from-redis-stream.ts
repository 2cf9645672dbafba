import { asyncScheduler } from '../../schedulers/async.js';
import { onAbort } from '../../src/disposables/abort.js';
import { checkOptions, checkPositive } from '../../src/errors/arguments.js';
import { assemble } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { generateAsync, type AsyncGeneratorEmitter } from '../sources/generate-async.js';
import { checkClient, checkName, isLoading, isReconnecting, RESEND_DELAY, type RedisClient } from './client.js';
import { Connection } from './connection.js';
import { GroupReader, type Membership } from './group-reader.js';

/** The options of {@link fromRedisStream}. */
export interface FromRedisStreamOptions {
  /** The stream's key. */
  stream: string;
  /** The consumer group. If it is missing, it is created, and starts at the stream's oldest entry. */
  group: string;
  /** This reader's name in the group. No two that run at once should share one. */
  consumer: string;
  /**
   * How many milliseconds an entry may go unacknowledged before it is claimed and emitted again; 60,000 by default,
   * and `Infinity` for never. Redis cannot tell a slow consumer from a dead one, so allow for the slowest handling.
   */
  claimAfter?: number | undefined;
}

/** An entry of a Redis stream. */
export interface RedisEntry {
  readonly id: string;
  readonly fields: Record<string, string>;
  /** Tells the group that the entry has been handled. It works after cancel too, while the client is open. */
  readonly ack: () => Promise<void>;
}

/** The most entries that one read takes. */
const LARGEST_PAGE = 1000;

/**
 * Reads a Redis stream as one consumer of a group, which shares the entries among processes. Each entry comes at least
 * once: it stays pending until its `ack()`, and after `claimAfter` any consumer may get it again, out of order. A
 * subscription starts with the entries that its consumer name left pending, and never completes. It needs Redis 6.2.
 *
 * Each subscriber reads on its own duplicate of `client`, which cancel closes, so a blocked read ends at once. When
 * that connection drops, reading goes on as soon as it is back, and fails if the client's `reconnectStrategy` gives up.
 * Acknowledgements go through `client` itself, which you connect and close, and wait out an outage too.
 * Choose a database with the client's `database` option: a duplicate does not inherit a `select`.
 *
 * ```text
 * XADD                 -a--b--c-
 * fromRedisStream(…)   -a-----c-   b went to another consumer
 * ```
 *
 * **Backpressure:** reads no entry ahead. The unmet demand is the count of each read, up to 1,000.
 *
 * @example
 * ```ts no-run
 * import { createClient } from 'redis';
 * import { mapAsync, pipe } from 'rxflume';
 * import { fromRedisStream } from 'rxflume/redis';
 *
 * const client = await createClient().on('error', console.error).connect();
 *
 * pipe(
 *   fromRedisStream(client, { stream: 'orders', group: 'billing', consumer: `worker-${process.pid}` }),
 *   mapAsync(
 *     async ({ fields, ack }) => {
 *       console.log('billing', fields.order);
 *       await ack();
 *     },
 *     { concurrency: 16 },
 *   ),
 * ).subscribe();
 * ```
 */
export function fromRedisStream(client: RedisClient, options: FromRedisStreamOptions): Flowable<RedisEntry> {
  const name = 'fromRedisStream';
  checkClient(name, client, ['duplicate', 'destroy', 'xReadGroup']);
  const { stream, group, consumer, claimAfter = 60_000 } = checkOptions(name, options);
  const member: Membership = {
    stream: checkName(name, 'stream', stream),
    group: checkName(name, 'group', group),
    consumer: checkName(name, 'consumer', consumer),
    claimAfter: checkPositive(name, 'claimAfter', claimAfter),
  };
  const entries = generateAsync<RedisEntry, Reading>(
    () => new Reading(client, member),
    (reading, requested, emitter) => reading.emitPage(Math.min(requested, LARGEST_PAGE), emitter),
    { dispose: (reading) => reading.connection.close() },
  );
  return assemble(name, (sink) => entries.start(sink));
}

class Reading {
  readonly connection: Connection;
  private readonly reader: GroupReader;

  constructor(
    private readonly client: RedisClient,
    private readonly member: Membership,
  ) {
    this.connection = new Connection(client);
    this.reader = new GroupReader(this.connection.client, member);
  }

  async emitPage(count: number, emitter: AsyncGeneratorEmitter<RedisEntry>): Promise<this> {
    const unlisten = onAbort(emitter.signal, () => this.connection.close());
    try {
      const messages = await this.connection.run(() => this.reader.next(count));
      for (const { id, message } of messages) emitter.onNext({ id, fields: message, ack: () => this.ack(id) });
    } catch (error) {
      if (!emitter.signal.aborted) throw error;
    } finally {
      unlisten();
    }
    return this;
  }

  /** Acknowledging twice is harmless, so a command that an outage may have cost is sent again. */
  private async ack(id: string): Promise<void> {
    for (;;) {
      try {
        return void (await this.client.xAck(this.member.stream, this.member.group, id));
      } catch (error) {
        if (!isReconnecting(this.client) && !isLoading(error)) throw error;
      }
      await new Promise<void>((resolve) => asyncScheduler.schedule(resolve, RESEND_DELAY));
    }
  }
}
