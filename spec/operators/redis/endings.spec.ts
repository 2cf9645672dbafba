import { AsyncLocalStorage } from 'node:async_hooks';
import { doOnDiscard, doOnNext, firstValueFrom, from, pipe } from '../../../index.js';
import { fromRedisStream, toRedisStream, type RedisEntry } from '../../../operators/redis/index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { MockRedis, numbered } from './mock-redis.js';
import { pass, read } from './read.js';

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

const member = { stream: 's', group: 'g', consumer: 'a' };

describe('whoever awaits a reader', () => {
  async function takeOne() {
    const redis = new MockRedis(numbered(1));
    const client = Object.assign(redis.client(), { holding: true });
    const entries = pipe(
      fromRedisStream(client, member),
      doOnNext(({ ack }) => void ack()),
    );
    const settled = jest.fn(() => ({
      pending: redis.pending.size,
      open: redis.clients.filter(({ isOpen }) => isOpen).length,
    }));
    void firstValueFrom(entries).then(settled);
    await pass();
    return { client, settled };
  }

  test('finds its connection closed and its acks answered', async () => {
    const { client, settled } = await takeOne();
    expect(settled).not.toHaveBeenCalled();
    client.release();
    await pass();
    expect(settled).toHaveReturnedWith({ pending: 0, open: 1 });
    expect(jest.getTimerCount()).toBe(0);
  });

  test('waits a second at most for a server that does not answer', async () => {
    const { settled } = await takeOne();
    await pass(1000);
    expect(settled).toHaveBeenCalled();
  });
});

describe('doOnDiscard gets', () => {
  test('the rest of a page that a cancel cuts short, and can acknowledge it', async () => {
    const redis = new MockRedis(numbered(4));
    const discarded: RedisEntry[] = [];
    const subscriber = pipe(
      fromRedisStream(redis.client(), member),
      doOnDiscard((entry) => discarded.push(entry as RedisEntry)),
      doOnNext(({ id }): unknown => id === '2-0' && subscriber.cancel()),
      testSubscribe(),
    );
    await pass();
    expect(discarded.map(({ id }) => id)).toEqual(['3-0', '4-0']);
    await discarded[0].ack();
    expect([...redis.pending.keys()]).toEqual([1, 2, 4]);
  });

  test('entries that were claimed just before a failure', async () => {
    const redis = Object.assign(new MockRedis(numbered(1)), { delivered: 1 });
    redis.give(1, 'other');
    const discarded = jest.fn();
    const entries = fromRedisStream(redis.client(), { ...member, claimAfter: 100 });
    const subscriber = pipe(entries, doOnDiscard(discarded), testSubscribe());
    await pass();
    redis.refusals.XPENDING = new Error('NOPERM');
    await pass(200);
    expect([subscriber.errors, discarded.mock.calls]).toMatchObject([[redis.refusals.XPENDING], [[{ id: '1-0' }]]]);
  });

  test('the items that wait for room when a writer is cancelled', async () => {
    const discarded: unknown[] = [];
    const writer = toRedisStream(new MockRedis().client(), { ...member, maxLag: 2 });
    const subscriber = pipe(
      from(numbered(5)),
      writer,
      doOnDiscard((item) => discarded.push(item)),
      testSubscribe(),
    );
    await pass(100);
    subscriber.cancel();
    expect(discarded).toEqual(numbered(5).slice(2));
  });

  test('the items whose writes failed, and those behind them', async () => {
    const redis = Object.assign(new MockRedis(), { refusals: { XADD: new Error('OOM') } });
    const discarded: unknown[] = [];
    const writer = toRedisStream(redis.client(), { ...member, maxLag: 2 });
    const subscriber = pipe(
      from(numbered(5)),
      writer,
      doOnDiscard((item) => discarded.push(item)),
      testSubscribe(),
    );
    await pass();
    expect([subscriber.errors, new Set(discarded), discarded.length]).toEqual([
      [redis.refusals.XADD],
      new Set(numbered(5)),
      5,
    ]);
  });
});

test("entries come in their subscriber's async context, whoever requests them", async () => {
  const storage = new AsyncLocalStorage<string>();
  const contexts: unknown[] = [];
  const entries = pipe(
    fromRedisStream(new MockRedis(numbered(2)).client(), member),
    doOnNext(() => contexts.push(storage.getStore())),
  );
  const subscriber = storage.run('subscriber', () => pipe(entries, testSubscribe(0)));
  storage.run('another', () => subscriber.requestMore(2));
  await pass();
  expect(contexts).toEqual(['subscriber', 'subscriber']);
});

test("onRetry runs in its subscriber's async context, whoever acknowledges", async () => {
  const storage = new AsyncLocalStorage<string>();
  const contexts: unknown[] = [];
  const redis = new MockRedis(numbered(1));
  const onRetry = () => contexts.push(storage.getStore());
  const { subscriber } = await storage.run('subscriber', () => read(redis, 1, { onRetry }));
  redis.refusals.XACK = new Error('READONLY for now');
  const acknowledged = storage.run('another', () => subscriber.values[0].ack());
  await pass();
  redis.refusals = {};
  await Promise.all([acknowledged, pass(50)]);
  expect(contexts).toEqual(['subscriber']);
});
