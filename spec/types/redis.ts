import { expectTypeOf } from 'expect-type';
import { createClient, createClientPool, createCluster, createSentinel, RESP_TYPES } from 'redis';
import * as redis5 from 'redis5';
import { just, map, pipe, type Completable, type Flowable } from '../../index.js';
import { fromRedisStream, toRedisStream, type RedisEntry } from '../../operators/redis/index.js';

interface Order {
  order: string;
}

declare const orders: Flowable<Order>;
const client = createClient();
const member = { stream: 's', group: 'g', consumer: 'c' };

expectTypeOf(fromRedisStream(client, member)).toEqualTypeOf<Flowable<RedisEntry>>();
expectTypeOf(fromRedisStream(createClient({ RESP: 2 }), member)).toEqualTypeOf<Flowable<RedisEntry>>();
expectTypeOf(pipe(orders, toRedisStream(client, { stream: 's' }))).toEqualTypeOf<Completable>();
expectTypeOf(
  pipe(
    fromRedisStream(client, member),
    map(({ fields }) => fields),
    toRedisStream(client, { stream: 'copy', maxLength: 10 }),
  ),
).toEqualTypeOf<Completable>();

// @ts-expect-error A consumer needs a name.
fromRedisStream(client, { stream: 's', group: 'g' });
// @ts-expect-error The promise of a client is not a client.
fromRedisStream(client.connect(), member);
// @ts-expect-error Redis stores strings.
pipe(just({ total: 5 }), toRedisStream(client, { stream: 's' }));
// @ts-expect-error An entry has fields.
pipe(just('text'), toRedisStream(client, { stream: 's' }));

// Every kind of client, of both versions.
const cluster = { rootNodes: [] };
const sentinel = { name: 'm', sentinelRootNodes: [] };
type Entries<V = string> = Flowable<RedisEntry<V>>;
expectTypeOf(fromRedisStream(createCluster(cluster), member)).toEqualTypeOf<Entries>();
expectTypeOf(fromRedisStream(createSentinel(sentinel), member)).toEqualTypeOf<Entries>();
expectTypeOf(fromRedisStream(redis5.createClient(), member)).toEqualTypeOf<Entries>();
expectTypeOf(fromRedisStream(redis5.createCluster(cluster), member)).toEqualTypeOf<Entries>();
expectTypeOf(fromRedisStream(redis5.createSentinel(sentinel), member)).toEqualTypeOf<Entries>();
pipe(orders, toRedisStream(createCluster(cluster), { stream: 's', group: 'g', maxLag: 10 }));
pipe(orders, toRedisStream(redis5.createSentinel(sentinel), { stream: 's' }));
// @ts-expect-error A pool cannot read.
fromRedisStream(createClientPool(), member);

// Values follow the client's type mapping, and ids stay strings.
const typeMapping = { [RESP_TYPES.BLOB_STRING]: Buffer };
const binary = client.withTypeMapping(typeMapping);
expectTypeOf(fromRedisStream(binary, member)).toEqualTypeOf<Entries<Buffer>>();
expectTypeOf(fromRedisStream(createClient({ commandOptions: { typeMapping } }), member)).toEqualTypeOf<
  Entries<Buffer>
>();
expectTypeOf(fromRedisStream(createCluster(cluster).withTypeMapping(typeMapping), member)).toEqualTypeOf<
  Entries<Buffer>
>();
expectTypeOf(fromRedisStream(redis5.createClient().withTypeMapping(typeMapping), member)).toEqualTypeOf<
  Entries<Buffer>
>();
expectTypeOf<RedisEntry<Buffer>['id']>().toEqualTypeOf<string>();
pipe(just({ name: 'a.png', image: Buffer.of(255), hash: new Uint8Array(4) }), toRedisStream(binary, { stream: 's' }));

// An entry has a count of its deliveries, which one that is made for a test may leave out.
expectTypeOf({ id: '1-0', fields: {}, ack: async () => {} }).toExtend<RedisEntry>();
fromRedisStream(client, member).subscribe(({ deliveries }) =>
  expectTypeOf(deliveries).toEqualTypeOf<number | undefined>(),
);
