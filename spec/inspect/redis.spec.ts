import { from, pipe } from '../../index.js';
import { inspect } from '../../inspect/index.js';
import { toRedisStream } from '../../operators/redis/index.js';
import { MockRedis, numbered } from '../operators/redis/mock-redis.js';
import { pass, read } from '../operators/redis/read.js';

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

test.each([
  [5, 'quiet'],
  [0, 'no-demand'],
])('a reader of an empty stream with a demand of %d is %s', async (demand, kind) => {
  const { subscriber } = await read(new MockRedis(), demand);
  expect(inspect(subscriber)).toMatchObject({ verdict: { kind }, stages: [{ name: 'fromRedisStream' }, {}] });
  subscriber.cancel();
  await pass(2000);
});

test('a writer that maxLag holds back waits for its destination', async () => {
  const client = Object.assign(new MockRedis(), { delivered: 0 }).client();
  const writer = toRedisStream(client, { stream: 's', group: 'g', maxLag: 10 });
  const subscription = pipe(from(numbered(1000)), writer).subscribe();
  await pass(1000);
  expect(inspect(subscription).verdict).toMatchObject({ kind: 'destination', text: expect.stringMatching(/^toRedis/) });
  subscription.dispose();
  await pass(2000);
});
