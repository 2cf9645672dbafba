import { concat, doOnNext, just, range, throwError } from '../../../index.js';
import { manual } from '../../support/manual.js';

const DONE = { value: undefined, done: true };
const item = (value: unknown) => ({ value, done: false });

test('for await reads any value as it is, then the error', async () => {
  const promise = Promise.resolve(1);
  const seen: unknown[] = [];
  const read = async () => {
    for await (const value of concat(
      just(undefined, null, promise),
      throwError(() => undefined),
    ))
      seen.push(value);
  };
  await expect(read()).rejects.toBeUndefined();
  expect(seen).toEqual([undefined, null, promise]);
});

test('subscribes at the first read, and requests one item a read', async () => {
  const source = manual();
  const iterator = source.source[Symbol.asyncIterator]();
  expect([source.subscriptions, iterator[Symbol.asyncIterator]() === iterator]).toEqual([0, true]);
  const first = iterator.next();
  source.next('a', 'b');
  expect([await first, source.requests]).toEqual([item('a'), [1]]);
  expect([await iterator.next(), source.requests]).toEqual([item('b'), [1, 1]]);
});

test('overlapping reads settle in order, and only one gets the error', async () => {
  const source = manual();
  const iterator = source.source[Symbol.asyncIterator]();
  const reads = [1, 2, 3].map(() => iterator.next().catch((error) => error));
  source.next('a');
  source.error('boom');
  expect(await Promise.all([...reads, iterator.next()])).toEqual([item('a'), 'boom', DONE, DONE]);
});

test('an error between reads waits for the next', async () => {
  const iterator = concat(
    [1],
    throwError(() => 'boom'),
  )[Symbol.asyncIterator]();
  expect(await iterator.next()).toEqual(item(1));
  await expect(iterator.next()).rejects.toBe('boom');
  expect(await iterator.next()).toEqual(DONE);
});

test('leaving the loop cancels', async () => {
  const source = manual();
  queueMicrotask(() => source.next(1));
  for await (const value of source.source) if (value === 1) break;
  expect(source.teardowns).toBe(1);
});

test('return ends the reads that wait, and starts nothing', async () => {
  const source = manual();
  const [reading, unused] = [source.source[Symbol.asyncIterator](), source.source[Symbol.asyncIterator]()];
  const results = [reading.next(), reading.return!(), unused.return!(), unused.next()];
  expect(await Promise.all(results)).toEqual([DONE, DONE, DONE, DONE]);
  expect([source.subscriptions, source.teardowns]).toEqual([1, 1]);
});

test('throw cancels, ends the reads that wait, and rejects with its argument', async () => {
  const source = manual();
  const iterator = source.source[Symbol.asyncIterator]();
  const read = iterator.next();
  await expect(iterator.throw!('stop')).rejects.toBe('stop');
  expect([source.active, await read, await iterator.next()]).toEqual([0, DONE, DONE]);
});

test('a generator that delegates to it passes throw and return on', async () => {
  const source = manual();
  async function* delegating() {
    yield* source.source;
  }
  const [thrown, returned] = [delegating(), delegating()];
  const reads = Promise.all([thrown.next(), returned.next()]);
  source.next(1);
  await reads;
  await expect(thrown.throw('stop')).rejects.toBe('stop');
  expect([await returned.return(), source.active]).toEqual([DONE, 0]);
});

test('overlapping reads of a synchronous source get its items in order', async () => {
  const iterator = range(1, 3)[Symbol.asyncIterator]();
  const reads = await Promise.all(Array.from({ length: 5 }, () => iterator.next()));
  expect(reads).toEqual([...[1, 2, 3].map(item), DONE, DONE]);
});

test('a read from inside another gets the later item', async () => {
  let nested: Promise<unknown> | undefined;
  const readAgain = doOnNext((value) => value === 2 && (nested = iterator.next()));
  const iterator: AsyncIterator<unknown> = readAgain(range(1, 4))[Symbol.asyncIterator]();
  await iterator.next();
  expect([await iterator.next(), await nested]).toEqual([2, 3].map(item));
});

test('each loop has its own subscription', async () => {
  const source = range(1, 2);
  const pairs: string[] = [];
  for await (const a of source) for await (const b of source) pairs.push(`${a}${b}`);
  expect(pairs).toEqual(['11', '12', '21', '22']);
});
