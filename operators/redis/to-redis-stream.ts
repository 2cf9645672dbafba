import { isUint8Array } from 'node:util/types';
import { checkOptions, checkPositive, invalidArgument } from '../../src/errors/arguments.js';
import { receiverOperator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { Appender, type Destination } from './appender.js';
import { checkName, checkWritingClient, kindOf, type FieldValue, type RedisCommands } from './client.js';
import { GroupLag } from './group-lag.js';
import { topologyOf } from './topology.js';

/** The options of {@link toRedisStream}. */
export interface ToRedisStreamOptions {
  /** The stream's key. */
  stream: string;
  /** Keeps only this many of the newest entries. Older ones are deleted, whether or not they have been read. */
  maxLength?: number | undefined;
  /** Waits while this many entries have yet to be read by `group`. If the group is missing, every entry counts. */
  maxLag?: number | undefined;
  /** The consumer group that `maxLag` is about. */
  group?: string | undefined;
}

const NAME = 'toRedisStream';

/**
 * Makes a Completable that adds each item, an object of strings or bytes, to a Redis stream, in order. It ends once
 * Redis has answered every write, also after an error. A write that fails is not sent again, because it may have been
 * carried out, as may those that were sent behind it; its item goes to `doOnDiscard`. You connect and close `client`.
 *
 * ```text
 * source             -a--b-|
 * toRedisStream(…)   --------|
 * ```
 *
 * **Backpressure:** reads up to 128 items ahead of Redis's replies, and needs no demand itself. With `maxLag`, it
 * also waits for the group's readers.
 *
 * @example
 * ```ts no-run
 * import { createClient } from 'redis';
 * import { map, pipe, range, toPromise } from 'rxflume';
 * import { toRedisStream } from 'rxflume/redis';
 *
 * const client = await createClient().on('error', console.error).connect();
 *
 * await pipe(
 *   range(1, 1000),
 *   map((order) => ({ order: String(order) })),
 *   toRedisStream(client, { stream: 'orders' }),
 *   toPromise(),
 * );
 * await client.close();
 * ```
 */
export function toRedisStream<T extends Record<keyof T, FieldValue> = Record<string, string>>(
  client: RedisCommands<FieldValue>,
  options: ToRedisStreamOptions,
): Operator<T, never, 'none'> {
  const { stream, group, maxLength = Infinity, maxLag = Infinity } = checkOptions(NAME, options);
  const checked = checkWritingClient(NAME, client, maxLag === Infinity ? ['xAdd'] : ['xAdd', 'xInfoGroups']);
  const key = checkName(NAME, 'stream', stream);
  const threshold = checkPositive(NAME, 'maxLength', maxLength);
  const followed = checkPositive(NAME, 'maxLag', maxLag) === Infinity ? undefined : checkName(NAME, 'group', group);
  if (followed && threshold < maxLag) {
    throw invalidArgument(NAME, 'maxLength', 'at least maxLag', threshold, RangeError);
  }
  const trimming = threshold === Infinity ? {} : { TRIM: { strategy: 'MAXLEN', threshold } };
  const kind = kindOf(checked);

  return receiverOperator<T, never>(NAME, (downstream) => {
    const topology = topologyOf(checked);
    const destination: Destination = {
      topology,
      toFields,
      add: (fields) => checked.xAdd(key, '*', fields, trimming),
      lag: followed === undefined ? undefined : new GroupLag(topology, key, followed, maxLag),
      // A pool sends each command on whichever connection is free.
      largestRound: kind === 'pool' ? 1 : Infinity,
    };
    return new Appender(downstream, destination);
  });
}

/** Checks an item, and copies it, because it may have to wait its turn. */
function toFields(item: unknown): Record<string, FieldValue> {
  const entries = typeof item === 'object' && item && !(Symbol.iterator in item) ? Object.entries(item) : [];
  if (entries.length === 0) throw invalidArgument(NAME, 'each item', 'an object with a field', item);
  const fields: Record<string, FieldValue> = { ...(item as object) };
  for (const [field, value] of entries) {
    if (typeof value === 'string') continue;
    if (!isUint8Array(value)) throw invalidArgument(NAME, `the field ${field}`, 'a string or a Uint8Array', value);
    fields[field] = Buffer.from(value);
  }
  return fields;
}
