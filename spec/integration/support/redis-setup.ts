import * as redis6 from 'redis';
import * as redis5 from 'redis5';
import { map, range } from '../../../index.js';
import { fromRedisStream, type AnyRedisClient, type FromRedisStreamOptions } from '../../../operators/redis/index.js';
import { startRedis } from './redis-server.js';

/** Both versions of the client, under one type. */
export const VERSIONS = [
  { version: 5, redis: redis5 as unknown as typeof redis6 },
  { version: 6, redis: redis6 },
];

const cleanUps: (() => unknown)[] = [];

afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

/** Runs after the test, last in, first out. */
export function later(cleanUp: () => unknown): void {
  cleanUps.push(cleanUp);
}

/** Starts a server for this test. */
export async function serve(...args: Parameters<typeof startRedis>) {
  const server = await startRedis(...args);
  later(server.stop);
  return server;
}

interface Closable {
  isOpen: boolean;
  on(event: 'error', listener: () => void): unknown;
  connect(): Promise<unknown>;
  destroy(): unknown;
}

/** Connects a client for this test. */
export async function open<C extends Closable>(client: C): Promise<C> {
  client.on('error', () => {});
  later(() => client.isOpen && client.destroy());
  await client.connect();
  return client;
}

export const member = { stream: 'jobs', group: 'workers', consumer: 'a' };
export const jobs = (count: number, start = 0) => range(start, count).pipe(map((job) => ({ job: String(job) })));
export const openSockets = () =>
  (process as any).getActiveResourcesInfo().filter((kind) => kind === 'TCPSocketWrap').length;

/** A consumer that acknowledges every entry. `hasHandled` throws once it has failed. */
export function work(client: AnyRedisClient, options: Partial<FromRedisStreamOptions> = {}) {
  const seen: string[] = [];
  const errors: unknown[] = [];
  let unacknowledged = 0;
  const subscription = fromRedisStream(client, { ...member, ...options }).subscribe({
    next: ({ fields, ack }) => {
      seen.push(fields.job);
      unacknowledged++;
      ack().then(
        () => unacknowledged--,
        (error) => errors.push(error),
      );
    },
    error: (error) => errors.push(error),
  });
  later(() => subscription.dispose());
  const hasHandled = (job: string) => {
    if (errors.length > 0) throw errors[0];
    return seen.includes(job) && unacknowledged === 0;
  };
  return { seen, hasHandled, stop: () => subscription.dispose() };
}
