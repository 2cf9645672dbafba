import { pipe } from '../../../index.js';
import { fromRedisStream, type FromRedisStreamOptions } from '../../../operators/redis/index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import type { MockRedis } from './mock-redis.js';

export const pass = (ms = 0) => jest.advanceTimersByTimeAsync(ms);

export async function read(redis: MockRedis, demand: number, options: Partial<FromRedisStreamOptions> = {}) {
  const client = redis.client();
  const entries = fromRedisStream(client, { stream: 's', group: 'g', consumer: 'a', ...options });
  const subscriber = pipe(entries, testSubscribe(demand));
  const connection = redis.clients.at(-1)!;
  await pass();
  return { client, connection, subscriber, seen: () => subscriber.values.map(({ fields }) => Number(fields.n)) };
}
