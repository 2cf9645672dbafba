import { concat, defer, map, pipe, take } from '../../../index.js';
import { fromRedisStream, toRedisStream } from '../../../operators/redis/index.js';
import { wrong, type Row } from '../../support/scenario-row.js';
import { MockRedis, numbered } from './mock-redis.js';

const client = new MockRedis().client();
const member = { stream: 's', group: 'g', consumer: 'c' };

export const rows: Row[] = [
  {
    name: 'fromRedisStream',
    standalone: true,
    async: true,
    build: (_, { items }) =>
      pipe(
        defer(() => fromRedisStream(new MockRedis(numbered(items.length)).client(), member)),
        take(items.length),
        map(({ fields }) => items[Number(fields.n) - 1]),
      ),
    model: (items) => items,
    bad: [
      () => fromRedisStream(wrong(undefined), member),
      () => fromRedisStream(wrong(Promise.resolve(client)), member),
      () => fromRedisStream(client, wrong(undefined)),
      () => fromRedisStream(client, wrong('s')),
      () => fromRedisStream(client, { ...member, stream: '' }),
      () => fromRedisStream(client, { ...member, group: wrong(1) }),
      () => fromRedisStream(client, { ...member, consumer: wrong(undefined) }),
      () => fromRedisStream(client, { ...member, claimAfter: 0 }),
      () => fromRedisStream(client, { ...member, claimAfter: 1.5 }),
      () => fromRedisStream(client, { ...member, maxDeliveries: 3 }),
      () => fromRedisStream(client, { ...member, deadLetter: 'dead' }),
      () => fromRedisStream(client, { ...member, maxDeliveries: 0, deadLetter: 'dead' }),
      () => fromRedisStream(client, { ...member, maxDeliveries: 3, deadLetter: 's' }),
      () => fromRedisStream(client, { ...member, removeIdleAfter: 0 }),
      () => fromRedisStream(client, { ...member, onRetry: wrong('log') }),
    ],
  },
  {
    name: 'toRedisStream',
    async: true,
    build: (source) =>
      defer(() => {
        const redis = new MockRedis();
        const written = pipe(
          source,
          map((item) => ({ item: String(item) })),
          toRedisStream(redis.client(), { stream: 's' }),
        );
        return concat(
          written,
          defer(() => redis.entries.slice(1)),
        );
      }),
    model: (items) => items.map((item) => ({ item: String(item) })),
    failing: (_, error) => ({ values: [], error }),
    bad: [
      () => toRedisStream(wrong({}), { stream: 's' }),
      () => toRedisStream(client, wrong(undefined)),
      () => toRedisStream(client, { stream: 's', maxLength: 0 }),
      () => toRedisStream(client, { stream: 's', maxLag: 10 }),
      () => toRedisStream(client, { stream: 's', group: 'g', maxLag: 0 }),
      () => toRedisStream(client, { stream: 's', group: 'g', maxLag: 10, maxLength: 9 }),
    ],
  },
];
