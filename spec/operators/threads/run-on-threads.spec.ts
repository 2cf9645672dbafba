import {
  concat,
  fromRails,
  map,
  never,
  parallel,
  pipe,
  range,
  reduceRails,
  sequential,
  throwError,
} from '../../../index.js';
import type { Flowable } from '../../../index.js';
import { runOnThreads, type RunOnThreadsOptions } from '../../../operators/threads/index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { listOf, newPool, outcomeOf, sharedInts, until, upTo, workUrl } from './real.js';

const pool = newPool({ size: 2 });
const url = workUrl('operators.js');

const through = (source: Flowable<unknown>, name: string, options?: RunOnThreadsOptions, rails = 1) =>
  pipe(
    source,
    parallel({ rails, prefetch: 0 }),
    runOnThreads(url, { export: name, pool, ...options } as never),
    sequential({ prefetch: 1 }),
  );

test('each rail reduces in its thread', async () => {
  const sum = pipe(
    range(1, 50_000),
    parallel({ rails: 2 }),
    runOnThreads(url, { pool }),
    reduceRails((a: any, b: any) => a + b),
  );
  expect(await listOf(sum)).toEqual([1250025000]);
});

test('more rails than threads share them in turn, and a few items are shared out evenly', async () => {
  const results = (await listOf(through(range(0, 12), 'whoAmI', {}, 6))) as { threadId: number; items: number }[];
  expect(results.map(({ items }) => items)).toEqual([2, 2, 2, 2, 2, 2]);
  expect(results.filter(({ threadId }) => threadId === results[0].threadId)).toHaveLength(3);
});

test.each([1, 2, 7, Infinity])('a rail keeps its order with prefetch %d', async (prefetch) => {
  expect(await listOf(through(range(0, 600), 'times', { args: [3], prefetch }))).toEqual(upTo(600).map((x) => x * 3));
});

test('a lone item crosses and returns while its source stays open', async () => {
  const probe = manual();
  const flow = pipe(through(probe.source, 'same'), testSubscribe());
  for (let i = 1; i <= 3; i++) {
    probe.next(i);
    await flow.awaitCount(i);
  }
  flow.assertValues(1, 2, 3).cancel();
  expect(probe.active).toBe(0);
});

test('at most prefetch items are on their way in each direction', async () => {
  let [read, emitted, most] = [0, 0, 0];
  const source = pipe(
    range(0, 500),
    map(() => (most = Math.max(most, ++read - emitted))),
  );
  const flow = pipe(
    through(source, 'same', { prefetch: 8 }),
    map(() => emitted++),
    testSubscribe(0),
  );
  await until(() => read > 8);
  for (let i = 1; i <= 100; i++) await flow.requestMore(1).awaitCount(i);
  flow.cancel();
  // And one in sequential.
  expect(most).toBeLessThanOrEqual(8 + 8 + 1);
});

test('demand and cancel reach a source inside the thread', async () => {
  const counters = sharedInts();
  const flow = pipe(through(never(), 'endless', { args: [counters], prefetch: 4 }), testSubscribe(100));
  (await flow.awaitCount(100)).cancel();
  await until(() => counters[1] === 1);
  expect(counters[0]).toBeLessThanOrEqual(100 + 4 + 1);
});

test('an operator that ends early cancels the source', async () => {
  const probe = manual();
  const result = listOf(through(probe.source, 'first'));
  probe.next('a', 'b');
  expect([await result, probe.active]).toEqual([['a'], 0]);
});

test('buffers can be moved', async () => {
  const bytes = new Uint8Array([4, 5]);
  const [result] = await listOf(
    pipe(fromRails([[bytes]]), runOnThreads(url, { export: 'same', pool, transfer: true }), sequential()),
  );
  expect([bytes.length, [...(result as Uint8Array)]]).toEqual([0, [4, 5]]);
});

describe('errors', () => {
  const boom = new Error('boom');
  const failing = concat(
    [1, 2],
    throwError(() => boom),
  );

  test("the source's error comes back as itself, after its items", async () => {
    const { values, error } = await outcomeOf(through(failing, 'same'));
    expect(values).toEqual([1, 2]);
    expect(error).toBe(boom);
  });

  test('the operator can handle it', async () => {
    expect(await listOf(through(failing, 'recover'))).toEqual([1, 2, 'boom']);
  });

  test('a throw keeps its class, stack and cause', async () => {
    const { values, error } = await outcomeOf(through(range(0, 9), 'failAt3'));
    expect([values, error, error.cause]).toEqual([[0, 1, 2], expect.any(RangeError), 'why']);
    expect(error.stack).toContain('operators.js');
  });

  test('an operator that retries goes on with the next items', async () => {
    expect(await listOf(through(range(0, 6), 'retrying'))).toEqual([0, 1, 2, 4, 5]);
  });

  test.each([
    ['nope', undefined, 'ERR_THREAD_EXPORT', /must be a function/],
    ['times', undefined, 'ERR_THREAD_EXPORT', /must be an operator, or be given args/],
    ['same', [1], 'ERR_THREAD_EXPORT', /must return an operator, but it gave 1$/],
    ['times', [() => {}], 'ERR_THREAD_CLONE', /^runOnThreads: args cannot be sent/],
  ])('the export %s with args %p gives %s', async (name, args, code, message) => {
    const { error } = await outcomeOf(through(range(0, 9), name, { args }, 2));
    expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
  });

  test.each([
    [
      'an item',
      () =>
        through(
          pipe(
            range(0, 900),
            map((x) => (x === 500 ? () => {} : x)),
          ),
          'same',
        ),
    ],
    ['a result', () => through(range(0, 900), 'functionAt500')],
  ])('%s that cannot be cloned fails the rail after those before it', async (_, flow) => {
    const { values, error } = await outcomeOf(flow());
    expect([values, error.code]).toEqual([upTo(500), 'ERR_THREAD_CLONE']);
  });

  test('a thread that exits fails its rail after what it emitted', async () => {
    const { values, error } = await outcomeOf(through(range(0, 9), 'exitAt3'));
    expect([values, error.message]).toEqual([[0, 1, 2], 'runOnThreads: a thread exited with code 3']);
  });
});
