import { MockRedis, numbered } from './mock-redis.js';
import { pass, read } from './read.js';

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

const OOM = new Error('OOM command not allowed');
const READONLY = new Error("READONLY You can't write against a read only replica.");

describe('the group', () => {
  test('is not created when it exists', async () => {
    const redis = Object.assign(new MockRedis(numbered(1)), { delivered: 0 });
    expect([(await read(redis, 1)).seen(), redis.sent('XGROUP')]).toEqual([[1], []]);
  });

  test('that cannot be created fails the stream with the reason', async () => {
    const redis = Object.assign(new MockRedis(), { refusals: { XGROUP: OOM } });
    expect((await read(redis, 1)).subscriber.errors).toEqual([OOM]);
  });

  test('is made again when it is lost, and read from its start', async () => {
    const redis = new MockRedis(numbered(2));
    const onRetry = jest.fn();
    const { subscriber, seen } = await read(redis, 2, { onRetry });
    redis.flush();
    redis.add({ n: '9' });
    subscriber.requestMore(1);
    await pass(50);
    expect(seen()).toEqual([1, 2, 9]);
    expect(onRetry.mock.calls).toEqual([[new Error('NOGROUP No such key')]]);
  });
});

describe('an outage', () => {
  test.each(['NOGROUP', 'READONLY', 'UNBLOCKED', 'LOADING', 'CLUSTERDOWN', 'BUSY'])(
    'with %s on each read is tried after delays that double up to a second',
    async (code) => {
      const redis = new MockRedis(numbered(2));
      const times: number[] = [];
      const { subscriber, seen } = await read(redis, 1, { onRetry: () => times.push(performance.now()) });
      redis.refusals.XREADGROUP = new Error(`${code} for now`);
      redis.pending.clear();
      subscriber.requestMore(1);
      await pass(4000);
      expect(times.slice(1).map((time, i) => time - times[i])).toEqual([50, 100, 200, 400, 800, 1000, 1000]);
      redis.refusals = {};
      await pass(1000);
      expect(seen()).toEqual([1, 2]);
      expect(redis.clients.filter(({ isOpen }) => isOpen)).toHaveLength(2);
    },
  );

  test('is not what a replica is, to a reader that starts on one', async () => {
    const redis = Object.assign(new MockRedis(), { delivered: 0, refusals: { XAUTOCLAIM: READONLY } });
    expect((await read(redis, 1)).subscriber.errors).toEqual([READONLY]);
  });

  test('fails the stream when onRetry throws', async () => {
    const error = new Error('enough');
    const onRetry = () => {
      throw error;
    };
    const { connection, subscriber } = await read(new MockRedis(), 1, { onRetry });
    connection.drop();
    await pass();
    expect([subscriber.errors, connection.isOpen]).toEqual([[error], false]);
  });

  test('sends an ack over a new connection when the client talks to a replica', async () => {
    const redis = new MockRedis(numbered(1));
    const { client, subscriber } = await read(redis, 1);
    jest.spyOn(client, 'xAck').mockRejectedValue(READONLY);
    await Promise.all([subscriber.values[0].ack(), pass()]);
    subscriber.cancel();
    await pass();
    expect([redis.pending.size, redis.clients.filter(({ isOpen }) => isOpen)]).toEqual([0, [client]]);
  });
});

describe('deliveries', () => {
  const limited = { claimAfter: 100, maxDeliveries: 2, deadLetter: 'dead' };

  test('count reads, restarts and claims', async () => {
    const redis = new MockRedis(numbered(1));
    const first = await read(redis, 1);
    const second = await read(redis, 3, { claimAfter: 100 });
    await pass(1000);
    const entries = [...first.subscriber.values, ...second.subscriber.values];
    expect(entries.map(({ deliveries }) => deliveries)).toEqual([1, 2, 3, 4]);
  });

  test('are right for claimed entries with pages of others between them', async () => {
    const redis = new MockRedis(numbered(2500));
    const { subscriber } = await read(redis, 2500, { claimAfter: 100 });
    for (const n of [1, 2500]) Object.assign(redis.pending.get(n)!, { since: -1000, count: 6 });
    await pass(50);
    subscriber.requestMore(1000);
    await pass();
    expect(subscriber.values.slice(2500)).toMatchObject([
      { id: '1-0', deliveries: 7 },
      { id: '2500-0', deliveries: 7 },
    ]);
  });

  test('end at maxDeliveries, when the entry is copied and only then acknowledged', async () => {
    const redis = new MockRedis(numbered(1));
    const { seen } = await read(redis, 10, limited);
    await pass(10_000);
    expect([seen(), redis.dead, redis.pending.size]).toEqual([[1, 1], [{ n: '1' }], 0]);
    expect(redis.commands.map(([name]) => name).filter((name) => /XADD|XACK/.test(name))).toEqual(['XADD', 'XACK']);
  });

  test('end for an entry that kills its process each time', async () => {
    const redis = new MockRedis(numbered(2));
    const lives: number[][] = [];
    for (let i = 0; i < 3; i++) lives.push((await read(redis, 1, limited)).seen());
    expect([lives, redis.dead]).toEqual([[[1], [1], [2]], [{ n: '1' }]]);
  });

  test('that have ended leave the entry pending while memory is full, and reading goes on', async () => {
    const redis = Object.assign(new MockRedis(numbered(1)), { refusals: { XADD: OOM } as Record<string, Error> });
    const { subscriber, seen } = await read(redis, 10, limited);
    await pass(1000);
    redis.add({ n: '2' });
    await pass();
    void subscriber.values.at(-1)!.ack();
    await pass();
    expect([seen(), [...redis.pending.keys()]]).toEqual([[1, 1, 2], [1]]);
    redis.refusals = {};
    await pass(1000);
    expect([redis.dead, redis.pending.size]).toEqual([[{ n: '1' }], 0]);
  });

  test('that have ended fail the stream, and lose nothing, when the key is not a stream', async () => {
    const redis = Object.assign(new MockRedis(numbered(1)), { refusals: { XADD: new Error('WRONGTYPE') } });
    const { subscriber } = await read(redis, 10, limited);
    await pass(1000);
    expect([subscriber.errors, redis.pending.size]).toEqual([[redis.refusals.XADD], 1]);
  });
});

describe('idle consumers', () => {
  test.each([
    [{}, 3, '600000'],
    [{ removeIdleAfter: 200_000 }, 7, '200000'],
    [{ removeIdleAfter: Infinity }, 0, ''],
  ])('are looked for at the start and twice in each period, with %j', async (options, sweeps, idle) => {
    const redis = new MockRedis();
    await read(redis, 1, options);
    await pass(610_000);
    expect(redis.sent('EVAL')).toEqual(Array(sweeps).fill(['g', 'a', idle]));
  });

  test('that may not be removed do not stop the reader', async () => {
    const redis = Object.assign(new MockRedis(numbered(1)), { refusals: { EVAL: new Error('NOPERM') } });
    expect((await read(redis, 1)).seen()).toEqual([1]);
  });
});
