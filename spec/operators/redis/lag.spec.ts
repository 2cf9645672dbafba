import { from, pipe } from '../../../index.js';
import { toRedisStream } from '../../../operators/redis/index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { failingAfter } from '../../support/counting.js';
import { MockRedis, numbered } from './mock-redis.js';
import { pass } from './read.js';

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

async function write(redis: MockRedis, source = from(numbered(1000)), maxLag = 10) {
  const subscriber = pipe(source, toRedisStream(redis.client(), { stream: 's', group: 'g', maxLag }), testSubscribe());
  await pass(1000);
  return subscriber;
}

const length = (redis: MockRedis) => redis.entries.length - 1;
const withGroup = (lag?: number | null) => Object.assign(new MockRedis(), { delivered: 0, lag });

test.each([undefined, null, 5000, -99])(
  'maxLag holds, and keeps the order, if Redis reports a lag of %s',
  async (lag) => {
    const redis = withGroup(lag);
    const subscriber = await write(redis, from(numbered(500)), 200);
    expect(length(redis)).toBe(200);
    redis.delivered = 7;
    await pass(250);
    expect(length(redis)).toBe(207);
    for (let i = 0; i < 2; i++) {
      redis.delivered = length(redis);
      await pass(250);
    }
    subscriber.assertResult();
    expect(redis.entries.slice(1)).toEqual(numbered(500));
  },
);

test('a lag that leaves room is trusted', async () => {
  const redis = withGroup(0);
  (await write(redis)).assertResult();
  expect(redis.sent('XRANGE')).toEqual([]);
});

test('every entry counts while the group is missing', async () => {
  const redis = new MockRedis(numbered(4));
  await write(redis);
  expect(length(redis)).toBe(10);
});

test('unread entries that are deleted stop counting', async () => {
  const redis = withGroup();
  await write(redis);
  redis.entries.fill(undefined, 0, 7);
  await pass(250);
  expect(length(redis)).toBe(16);
});

test('a writer that waits asks four times a second, fetches one entry each time, and stops on cancel', async () => {
  const redis = withGroup();
  const subscriber = await write(redis);
  redis.commands = [];
  await pass(10_000);
  expect(redis.sent('XRANGE')).toEqual(Array(40).fill(['(0-0', 1]));
  subscriber.cancel();
  await pass();
  expect([jest.getTimerCount(), length(redis)]).toEqual([0, 10]);
});

test("the source's error waits behind the items that wait for room", async () => {
  const redis = withGroup();
  const subscriber = await write(redis, failingAfter(numbered(12), 'failed'));
  subscriber.assertNoErrors();
  redis.delivered = 10;
  await pass(250);
  expect([subscriber.errors, length(redis)]).toEqual([['failed'], 12]);
});

test('an outage is waited out, and a refusal fails the stream', async () => {
  const redis = Object.assign(withGroup(), { refusal: new Error('LOADING') });
  const subscriber = await write(redis);
  subscriber.assertNoErrors();
  redis.refusal = new Error('NOPERM');
  await pass(250);
  expect(subscriber.errors).toEqual([redis.refusal]);
});
