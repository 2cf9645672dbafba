import { MockRedis, numbered } from './mock-redis.js';
import { pass, read } from './read.js';

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

describe('demand', () => {
  test('is the count of each read, and nothing is read without it', async () => {
    const redis = new MockRedis(numbered(10));
    const { subscriber, seen } = await read(redis, 0);
    expect(redis.commands).toEqual([]);
    subscriber.requestMore(3);
    await pass();
    subscriber.requestMore(2);
    await pass(100_000);
    expect(redis.sent('XREADGROUP').map(([count]) => count)).toEqual([3, 2]);
    expect(seen()).toEqual([1, 2, 3, 4, 5]);
    expect(redis.delivered).toBe(5);
  });

  test('with no bound reads 1,000 entries at a time', async () => {
    const redis = new MockRedis(numbered(2500));
    const { subscriber } = await read(redis, Infinity);
    subscriber.assertValueCount(2500);
    expect(redis.sent('XREADGROUP').map(([count]) => count)).toEqual([1000, 1000, 1000, 1000]);
  });
});

test('demand that comes back in one turn is met by one read', async () => {
  const redis = new MockRedis(numbered(10));
  const { subscriber } = await read(redis, 1);
  for (let i = 0; i < 5; i++) await Promise.resolve(subscriber.requestMore(1));
  await pass();
  expect(redis.sent('XREADGROUP').map(([count]) => count)).toEqual([1, 5]);
});

test('the group is made at the oldest entry, and its consumers share the entries', async () => {
  const redis = new MockRedis(numbered(1));
  const [a, b] = [await read(redis, 2), await read(redis, 5, { consumer: 'b' })];
  redis.add(...numbered(4).slice(1));
  await pass();
  expect(redis.sent('XGROUP')[0]).toEqual(['s', 'g', '0-0', { MKSTREAM: true }]);
  expect([a.seen(), b.seen()]).toEqual([
    [1, 2],
    [3, 4],
  ]);
});

test('no entry is lost to a reply that the client leaves raw', async () => {
  const redis = Object.assign(new MockRedis(numbered(3)), { rawReplies: true });
  expect((await read(redis, 5)).seen()).toEqual([1, 2, 3]);
});

describe('ack', () => {
  test('alone acknowledges an entry, and works after cancel', async () => {
    const redis = new MockRedis(numbered(3));
    const { subscriber } = await read(redis, 5);
    subscriber.cancel();
    const { id, ack } = subscriber.values[1];
    await expect(ack()).resolves.toBeUndefined();
    expect(redis.sent('XACK')).toEqual([['s', 'g', id]]);
    expect([...redis.pending.keys()]).toEqual([1, 3]);
  });

  test('is sent again when its connection is lost', async () => {
    const redis = new MockRedis(numbered(1));
    const { client, subscriber } = await read(redis, 1);
    client.holding = true;
    const acked = subscriber.values[0].ack();
    await pass();
    client.drop();
    await pass();
    client.reconnect();
    await pass(100);
    await acked;
    expect(redis.sent('XACK')).toHaveLength(2);
  });

  test.each(['LOADING Redis is loading', 'timed out'])('waits out a long outage: %s', async (message) => {
    const redis = new MockRedis(numbered(1));
    const { client, subscriber } = await read(redis, 1);
    const xAck = jest.spyOn(client, 'xAck').mockRejectedValue(new Error(message));
    if (message === 'timed out') client.drop();
    const acked = subscriber.values[0].ack();
    await pass(60_000);
    xAck.mockRestore();
    client.reconnect();
    await pass(1000);
    await acked;
    expect(redis.pending.size).toBe(0);
  });

  test('of one turn is one command, which a cancel sends at once', async () => {
    const redis = new MockRedis(numbered(4));
    const { subscriber } = await read(redis, 4);
    for (const { ack } of subscriber.values.slice(0, 2)) void ack();
    await pass();
    for (const { ack } of subscriber.values.slice(2)) void ack();
    subscriber.cancel();
    expect(redis.sent('XACK').map(([, , ids]) => ids)).toEqual([
      ['1-0', '2-0'],
      ['3-0', '4-0'],
    ]);
  });

  test('is not lost when the client is closed in the same turn', async () => {
    const redis = new MockRedis(numbered(1));
    const { client, subscriber } = await read(redis, 1);
    const acked = subscriber.values[0].ack();
    client.destroy();
    subscriber.cancel();
    await Promise.all([acked, pass()]);
    expect([redis.pending.size, redis.clients.filter(({ isOpen }) => isOpen)]).toEqual([0, []]);
  });

  test('gives a stand-in for a client one id at a time', async () => {
    const redis = new MockRedis(numbered(2));
    const { client, subscriber } = await read(redis, 2);
    Object.assign(client, { eval: undefined });
    await Promise.all(subscriber.values.map(({ ack }) => ack()));
    expect(redis.sent('XACK').map(([, , ids]) => ids)).toEqual(['1-0', '2-0']);
  });

  test('rejects when Redis refuses it', async () => {
    const redis = new MockRedis(numbered(1));
    const { subscriber } = await read(redis, 1);
    redis.refusal = new Error('NOPERM');
    await Promise.all([expect(subscriber.values[0].ack()).rejects.toBe(redis.refusal), pass()]);
    expect(redis.sent('XACK')).toHaveLength(1);
  });
});

describe('pending entries', () => {
  test('come first to a consumer of the same name, except deleted ones', async () => {
    const redis = new MockRedis(numbered(6));
    const before = await read(redis, 4);
    await Promise.all([before.subscriber.values[0].ack(), pass()]);
    before.subscriber.cancel();
    redis.entries[3] = undefined;
    const { subscriber, seen } = await read(redis, 1);
    subscriber.requestMore(10);
    await pass();
    expect(seen()).toEqual([2, 4, 5, 6]);
  });

  test('go to another consumer after claimAfter, and not before', async () => {
    const redis = new MockRedis(numbered(3));
    (await read(redis, 3)).subscriber.cancel();
    redis.entries[2] = undefined;
    const { seen } = await read(redis, 10, { consumer: 'b', claimAfter: 300 });
    await pass(299);
    expect(seen()).toEqual([]);
    await pass(151);
    expect(seen()).toEqual([1, 3]);
  });

  test('are found behind more fresh ones than one scan covers', async () => {
    const redis = new MockRedis(numbered(50));
    (await read(redis, 50)).subscriber.cancel();
    await pass(60_000);
    for (let n = 1; n < 50; n++) redis.give(n, 'a');
    expect((await read(redis, 1, { consumer: 'b' })).seen()).toEqual([50]);
  });

  test('that nobody acknowledges do not hold up new ones', async () => {
    const redis = new MockRedis(numbered(2));
    const { subscriber, seen } = await read(redis, 1, { claimAfter: 10 });
    for (let i = 0; i < 2; i++) {
      await pass(100);
      subscriber.requestMore(1);
    }
    await pass();
    expect(seen()).toEqual([1, 1, 2]);
  });

  test('are never claimed with claimAfter Infinity', async () => {
    const redis = new MockRedis(numbered(1));
    const { seen } = await read(redis, 5, { claimAfter: Infinity });
    await pass(100_000);
    expect({ seen: seen(), claims: redis.sent('XAUTOCLAIM') }).toEqual({ seen: [1], claims: [] });
  });
});

describe('cancel', () => {
  test('aborts a socket that is being opened', async () => {
    const { connection, subscriber } = await read(new MockRedis(), 1);
    connection.drop();
    connection.emit('reconnecting');
    subscriber.cancel();
    expect([connection.isOpen, connection.signal!.aborted]).toEqual([false, true]);
  });

  test('ends a blocked read quietly, and leaves the given client open', async () => {
    const redis = new MockRedis();
    const { client, connection, subscriber } = await read(redis, 1);
    expect(redis.blocked.size).toBe(1);
    subscriber.cancel();
    expect([redis.blocked.size, connection.isOpen, client.isOpen]).toEqual([0, false, true]);
    await pass();
    subscriber.assertNoErrors();
  });

  test.each(['between reads', 'while it reconnects'])('closes the connection %s', async (when) => {
    const { connection, subscriber } = await read(new MockRedis(numbered(1)), when === 'between reads' ? 1 : 2);
    if (when !== 'between reads') connection.drop();
    await pass();
    subscriber.cancel();
    await pass();
    expect(connection.isOpen).toBe(false);
  });
});

describe('a lost connection', () => {
  test('costs no entry, and repeats none, when a reply is lost with it', async () => {
    const redis = new MockRedis(numbered(2));
    const { connection, subscriber, seen } = await read(redis, 10);
    connection.holding = true;
    redis.add({ n: '3' }, { n: '4' });
    connection.drop();
    redis.add({ n: '5' });
    await pass(10);
    connection.drop(new Error('ECONNREFUSED'));
    await pass(10);
    expect(seen()).toEqual([1, 2]);
    connection.reconnect();
    await pass(50);
    expect(seen()).toEqual([1, 2, 3, 4, 5]);
    subscriber.assertNoErrors();
  });

  test.each([1, 2])('fails the stream with its cause once the client gives up (demand %i)', async (demand) => {
    const { connection, subscriber } = await read(new MockRedis(numbered(1)), demand);
    const error = new Error('ECONNREFUSED');
    connection.drop();
    await pass();
    connection.drop(error, { giveUp: true });
    subscriber.requestMore(1);
    await pass();
    expect(subscriber.errors).toEqual([error]);
  });
});

describe('a server that restarts', () => {
  test('is waited for while it loads its data, with no timer left after a cancel', async () => {
    const redis = new MockRedis(numbered(1));
    redis.refusal = new Error('LOADING Redis is loading the dataset in memory');
    const [kept, cancelled] = [await read(redis, 1), await read(redis, 1)];
    await pass(5000);
    cancelled.subscriber.cancel();
    await pass();
    expect(jest.getTimerCount()).toBe(1);
    redis.refusal = undefined;
    await pass(2000);
    expect([kept.seen(), kept.subscriber.errors]).toEqual([[1], []]);
  });

  test.each([2, 3])('with no data gets the group anew (demand %i)', async (demand) => {
    const redis = new MockRedis(numbered(2));
    const { connection, subscriber, seen } = await read(redis, demand);
    connection.drop();
    await pass();
    Object.assign(redis, { entries: [undefined, { n: '9' }], pending: new Map(), delivered: undefined });
    connection.reconnect();
    subscriber.requestMore(1);
    await pass(200);
    expect(seen()).toEqual([1, 2, 9]);
  });
});

test("Redis's own error fails the stream and closes the connection", async () => {
  const redis = new MockRedis();
  redis.refusal = new Error('WRONGTYPE');
  const { connection, subscriber } = await read(redis, 1);
  expect({ errors: subscriber.errors, open: connection.isOpen }).toEqual({ errors: [redis.refusal], open: false });
});
