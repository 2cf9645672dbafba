import * as redis6 from 'redis';
import * as redis5 from 'redis5';
import { fromRedisStream, toRedisStream } from '../../../operators/redis/index.js';
import { wrong } from '../../support/scenario-row.js';

// None of these clients is ever connected.
const member = { stream: 's', group: 'g', consumer: 'c' };
const options = { url: 'redis://127.0.0.1:1' };
const refusal = (reason: string) =>
  expect.objectContaining({ code: 'ERR_INVALID_ARGUMENT', message: expect.stringContaining(reason) });

describe.each([
  [5, redis5 as unknown as typeof redis6],
  [6, redis6],
])('version %i of the client', (_, redis) => {
  test('cannot read from a pool', () => {
    expect(() => fromRedisStream(wrong(redis.createClientPool(options)), member)).toThrow(refusal('is a pool'));
  });

  test('cannot read or write in legacy mode', () => {
    const legacy = redis.createClient(options).legacy();
    expect(() => fromRedisStream(wrong(legacy), member)).toThrow(refusal('legacy mode'));
    expect(() => toRedisStream(wrong(legacy), member)).toThrow(refusal('legacy mode'));
  });
});

test('a multi-database client cannot read', () => {
  const { client } = redis6.createMultiDbClient({ databases: [{ options }] });
  expect(() => fromRedisStream(wrong(client), member)).toThrow(refusal('multi-database'));
});

test('the promise of a client is named as one', () => {
  expect(() => toRedisStream(wrong(Promise.resolve()), member)).toThrow(refusal('await it'));
});
