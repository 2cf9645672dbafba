import { checkOptionalFunction, checkOptions, checkPositive, invalidArgument } from '../../src/errors/arguments.js';
import { assemble } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { checkName, checkReadingClient, type AnyRedisClient, type FieldValue } from './client.js';
import type { Membership } from './group-reader.js';
import { Reading, type RedisEntry } from './reading.js';
import { topologyOf } from './topology.js';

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
  /** How often an entry may be delivered. When it is due once more, it goes to `deadLetter`, which this needs. */
  maxDeliveries?: number | undefined;
  /** The key of the stream that takes the entries which have had their `maxDeliveries`: their fields, under a new id. */
  deadLetter?: string | undefined;
  /**
   * How many milliseconds another consumer of the group may be idle, with no pending entries, before it is removed. Ten
   * times `claimAfter` by default, and `Infinity` for never.
   */
  removeIdleAfter?: number | undefined;
  /** Hears of each failure that the reader waits out, such as a lost connection. If it throws, the stream fails. */
  onRetry?: ((error: unknown) => void) | undefined;
}

const NAME = 'fromRedisStream';

/**
 * Reads a Redis stream as one consumer of a group, which shares the entries among processes. Each entry comes at least
 * once: it stays pending until its `ack()`, and after `claimAfter` any consumer may get it again, out of order. A
 * subscription starts with the entries that its consumer name left pending, and never completes. It needs Redis 6.2.
 *
 * `client` is for one server, a cluster or Sentinel, and you connect and close it. Each subscriber reads on a connection
 * of its own, which cancel closes. Reads and acknowledgements wait out a lost connection, a restart, a failover and a
 * lost group. Values are Buffers if the client maps `BLOB_STRING` to `Buffer`; ids are always strings. Choose a database
 * with the client's `database` option: a `select` does not reach the reader's connection.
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
export function fromRedisStream<V extends FieldValue = string>(
  client: AnyRedisClient<V>,
  options: FromRedisStreamOptions,
): Flowable<RedisEntry<V>> {
  const checked = checkReadingClient(NAME, client);
  const member = checkMembership(checkOptions(NAME, options));
  const { onRetry } = options;
  checkOptionalFunction(NAME, 'onRetry', onRetry);
  return assemble<RedisEntry<V>>(NAME, (sink) => new Reading(sink, topologyOf(checked), member, onRetry).start());
}

function checkMembership(options: Partial<FromRedisStreamOptions>): Membership {
  const { stream, group, consumer, claimAfter = 60_000, maxDeliveries = Infinity, deadLetter } = options;
  const member: Membership = {
    stream: checkName(NAME, 'stream', stream),
    group: checkName(NAME, 'group', group),
    consumer: checkName(NAME, 'consumer', consumer),
    claimAfter: checkPositive(NAME, 'claimAfter', claimAfter),
    removeIdleAfter: checkPositive(NAME, 'removeIdleAfter', options.removeIdleAfter ?? 10 * claimAfter),
    maxDeliveries: checkPositive(NAME, 'maxDeliveries', maxDeliveries),
    deadLetter: maxDeliveries === Infinity ? undefined : checkName(NAME, 'deadLetter', deadLetter),
  };
  if (deadLetter === stream) throw invalidArgument(NAME, 'deadLetter', 'another key than stream', deadLetter);
  if (deadLetter !== undefined && options.maxDeliveries === undefined) {
    throw invalidArgument(NAME, 'maxDeliveries', 'given with deadLetter', undefined);
  }
  return member;
}
