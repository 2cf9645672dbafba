import { from, map, pipe, toPromise, type Flowable } from '../../../index.js';
import { toRedisStream } from '../../../operators/redis/index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { counting, failingAfter } from '../../support/counting.js';
import { takeUndeliverable } from '../../support/reported.js';
import { wrong } from '../../support/scenario-row.js';
import { turns } from '../../support/turns.js';
import { MockRedis, numbered } from './mock-redis.js';

/** Writes to a server that answers only when it is told to. */
async function write(source: Flowable<Record<string, string>>) {
  const redis = new MockRedis();
  const client = Object.assign(redis.client(), { holding: true });
  const subscriber = pipe(source, toRedisStream(client, { stream: 's' }), testSubscribe(0));
  await turns(1);
  const answer = (count?: number) => (client.release(count), turns(1));
  return { redis, client, subscriber, answer };
}

const asFields = map((n: number) => ({ n: String(n) }));

test('reads 128 items ahead of the replies, and stops on cancel', async () => {
  const probe = counting();
  const { subscriber, answer } = await write(asFields(probe.source));
  expect(probe.produced).toBe(128);
  await answer(5);
  subscriber.cancel();
  await answer();
  expect(probe).toMatchObject({ produced: 133, stopped: 1 });
});

test('completes only when every write is answered', async () => {
  const { subscriber, answer } = await write(from(numbered(3)));
  await answer(2);
  subscriber.assertNotComplete();
  await answer();
  subscriber.assertResult();
});

test("the source's error waits for the writes before it, and is reported if a cancel comes first", async () => {
  const error = new Error('source');
  const [waiting, cancelled] = [
    await write(failingAfter(numbered(2), error)),
    await write(failingAfter(numbered(2), 7)),
  ];
  waiting.subscriber.assertNoErrors();
  cancelled.subscriber.cancel();
  await Promise.all([waiting.answer(), cancelled.answer()]);
  expect([waiting.subscriber.errors, takeUndeliverable()]).toEqual([[error], [7]]);
});

test.each([
  ['is running', () => asFields(counting().source), 128],
  ['has completed', () => from(numbered(3)), 3],
])('a lost connection is one error, and nothing is sent twice, when the source %s', async (_, source, sent) => {
  const { redis, client, subscriber } = await write(source());
  const error = new Error('lost');
  client.drop(error);
  client.reconnect();
  await turns(1);
  expect([subscriber.errors, redis.sent('XADD').length]).toEqual([[error], sent]);
});

test('a write that fails after cancel is reported once', async () => {
  const { client, subscriber } = await write(from(numbered(3)));
  const error = new Error('lost');
  subscriber.cancel();
  client.drop(error);
  await turns(1);
  expect(takeUndeliverable()).toEqual([error]);
});

test.each([
  ['text', 'each item must be an object with a field, got "text"'],
  [null, 'each item must be an object with a field, got null'],
  [{}, 'each item must be an object with a field, got an object'],
  [['a', 'b'], 'each item must be an object with a field, got an array'],
  [{ total: 5 }, 'the field total must be a string or a Uint8Array, got 5'],
])('the item %j is refused by name', async (item, message) => {
  const { redis, subscriber, answer } = await write(from([{ n: '1' }, wrong(item), { n: '3' }]));
  await answer();
  expect(subscriber.errors).toMatchObject([{ code: 'ERR_INVALID_ARGUMENT', message: `toRedisStream: ${message}` }]);
  expect(redis.entries.slice(1)).toEqual([{ n: '1' }]);
});

test('maxLength trims with each write', async () => {
  const redis = new MockRedis();
  await pipe(from(numbered(1)), toRedisStream(redis.client(), { stream: 's', maxLength: 9 }), toPromise());
  expect(redis.sent('XADD')).toEqual([['s', { TRIM: { strategy: 'MAXLEN', threshold: 9 } }]]);
});

test('bytes are written as they were, though the source fills their array again', async () => {
  const redis = new MockRedis();
  const bytes = new Uint8Array(1);
  const items = pipe(
    from([1, 2]),
    map((n) => ({ bytes: bytes.fill(n) })),
  );
  await pipe(items, toRedisStream(redis.client(), { stream: 's' }), toPromise());
  expect(redis.entries.slice(1)).toEqual([{ bytes: Buffer.of(1) }, { bytes: Buffer.of(2) }]);
});
