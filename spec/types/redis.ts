import { expectTypeOf } from 'expect-type';
import { createClient } from 'redis';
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
