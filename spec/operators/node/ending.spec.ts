import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Duplex, PassThrough, Readable, Transform, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { constants, createGzip, gunzipSync } from 'node:zlib';
import { concat, doOnDiscard, firstValueFrom, just, never, pipe, range, take, using } from '../../../index.js';
import { toPromise, toReadableStream, toWritableStream, type Flowable } from '../../../index.js';
import { fromReadable, through, toReadable, toTransform, toWritable } from '../../../operators/node/index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { deferred, settles, subscribeAwaiting } from '../../support/cleanup.js';
import { counting, failingAfter, readAll } from '../../support/counting.js';
import { turns } from '../../support/turns.js';

const boom = new Error('boom');
const fakeTimeouts = () => jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick', 'queueMicrotask'] });

afterEach(() => jest.useRealTimers());

test.each<[string, (stream: Duplex) => Flowable<unknown>]>([
  ['fromReadable', (stream) => fromReadable(stream)],
  ['toWritable', (stream) => pipe(never(), toWritable(stream))],
  ['through', (stream) => through(() => stream)(never())],
])('the close that a cancel of %s begins is awaited', async (_, make) => {
  fakeTimeouts();
  const closing = deferred();
  const stream = new PassThrough({ destroy: (_, done) => void closing.promise.then(() => done(null)) });
  const cleanup = (await subscribeAwaiting(make(stream))).cancel();
  expect(await settles(cleanup)).toBe(false);
  closing.resolve();
  expect([await settles(cleanup), stream.closed, jest.getTimerCount()]).toEqual([true, true, 0]);
});

test.each<[string, (source: Flowable<number>) => Promise<unknown>]>([
  [
    'toWritable',
    (source) =>
      pipe(source, toWritable(new Writable({ objectMode: true, write: (_, __, done) => done(boom) })), toPromise()),
  ],
  ['through', (source) => firstValueFrom(through(() => new PassThrough({ objectMode: true }))(source))],
  [
    'toWritableStream',
    (source) => pipe(source, toWritableStream(new WritableStream({ write: () => Promise.reject(boom) }))),
  ],
  [
    'toReadable',
    async (source) => {
      const stream = pipe(source, toReadable());
      await once(stream, 'readable');
      await once(stream.destroy(), 'close');
    },
  ],
  [
    'toReadableStream',
    async (source) => {
      const reader = pipe(source, toReadableStream()).getReader();
      await reader.read();
      await reader.cancel();
    },
  ],
])("an early end of %s waits for the source's clean-up", async (_, run) => {
  const releasing = deferred();
  const release = jest.fn(() => releasing.promise);
  const result = run(using(Object, () => concat([1], never()), release));
  expect([await settles(result), release.mock.calls.length]).toEqual([false, 1]);
  releasing.resolve();
  expect(await settles(result)).toBe(true);
});

test('a failed toWritable rejects once its stream has closed', async () => {
  const stream = new Writable({ destroy: (error, done) => void turns(3).then(() => done(error)) });
  await expect(pipe(failingAfter([], boom), toWritable(stream), toPromise())).rejects.toBe(boom);
  expect(stream.closed).toBe(true);
});

describe('doOnDiscard gets', () => {
  let discarded: unknown[];
  const collect = <T>() => doOnDiscard<T>((item) => discarded.push(item));
  beforeEach(() => void (discarded = []));

  test("what is left in a readable's buffer", async () => {
    const stream = new Readable({ objectMode: true, read() {} });
    for (const item of [1, 2, 3]) stream.push(item);
    expect([await readAll(pipe(fromReadable(stream), collect(), take(1))), discarded]).toEqual([
      { values: [1] },
      [2, 3],
    ]);
  });

  test.each<[string, boolean, (stream: Writable, cancel: () => void, done: (error?: Error) => void) => void]>([
    ['a cancel', true, (_, cancel) => cancel()],
    ['a failed write', true, (_, __, done) => done(boom)],
    ['a failed write, with end: false,', false, (_, __, done) => done(boom)],
    ['a destroy', true, (stream, _, done) => (stream.destroy(), done())],
  ])("what %s leaves in a writable's buffer, as it was written", async (_, end, stop) => {
    const write = jest.fn();
    const stream = new Writable({ write });
    const subscriber = pipe(just('a', 'b', 'c'), toWritable(stream, { end }), collect(), testSubscribe());
    stop(stream, () => subscriber.cancel(), write.mock.calls[0][2]);
    await turns();
    expect([write.mock.calls.length, discarded]).toEqual([1, ['b', 'c']]);
  });

  test('nothing of a writable that is left open, and still writes its buffer', async () => {
    const stream = new Writable({ write: (_, __, done) => void setImmediate(done) });
    pipe(just('a', 'b'), toWritable(stream, { end: false }), collect(), testSubscribe()).cancel();
    await turns();
    expect([stream.writableLength, discarded]).toEqual([0, []]);
  });

  test('the chunks that toTransform drops after its operator has completed', async () => {
    const transform = toTransform((source: Flowable<number>) => pipe(source, take(2), collect()));
    await pipeline(Readable.from([1, 2, 3, 4, 5]), transform, new PassThrough({ objectMode: true }));
    expect(discarded).toEqual([3, 4, 5]);
  });
});

describe('through on a failing source', () => {
  /** Acknowledges each write at once, and answers it 400 ms after the one before. */
  function slowEcho(final: () => void = () => {}) {
    let delay = 0;
    const duplex: Duplex = new Duplex({
      objectMode: true,
      highWaterMark: 1,
      read() {},
      write: (item, _, done) => (setTimeout(() => duplex.push(item), (delay += 400)), done()),
      final,
    });
    return duplex;
  }
  const failingThrough = (duplex: Duplex, items: unknown[]) =>
    through<unknown>(() => duplex)(failingAfter(items, boom));
  async function advance(ms: number) {
    for (let passed = 0; passed < ms; passed += 100) {
      await turns(1);
      jest.advanceTimersByTime(100);
    }
    await turns(2);
  }

  test('gives late output before the error, and does not end the duplex', async () => {
    fakeTimeouts();
    const final = jest.fn();
    const duplex = slowEcho(final);
    const subscriber = pipe(failingThrough(duplex, [1, 2, 3]), testSubscribe());
    await advance(1800);
    subscriber.assertFailure(boom, 1, 2, 3);
    expect([final.mock.calls, duplex.destroyed, jest.getTimerCount()]).toEqual([[], true, 0]);
  });

  test('does not take a lack of demand for silence', async () => {
    fakeTimeouts();
    const items = [1, 2, 3, 4];
    const duplex = new Duplex({ objectMode: true, highWaterMark: 1, write: (_, __, done) => done() });
    duplex._read = () => void (items.length > 0 && duplex.push(items.shift()));
    const subscriber = pipe(failingThrough(duplex, [0]), testSubscribe(0));
    await advance(2000);
    subscriber.requestMore(Infinity);
    await advance(600);
    subscriber.assertFailure(boom, 1, 2, 3, 4);
  });

  test('fails even if the duplex never falls silent', async () => {
    fakeTimeouts();
    const subscriber = pipe(failingThrough(slowEcho(), Array(100).fill(0)), testSubscribe());
    await advance(10_100);
    expect(subscriber.errors).toEqual([boom]);
  });

  test.each<[string, (duplex: Duplex) => unknown]>([
    ['ends', (duplex) => duplex.push(null)],
    ['fails', (duplex) => duplex.destroy(new Error('later'))],
  ])("keeps the source's error if the duplex then %s", async (_, end) => {
    fakeTimeouts();
    const duplex = slowEcho();
    const subscriber = pipe(failingThrough(duplex, []), testSubscribe());
    end(duplex);
    await turns();
    subscriber.assertFailure(boom);
    expect(jest.getTimerCount()).toBe(0);
  });

  test('does not wait for a plain transform', async () => {
    fakeTimeouts();
    expect(await readAll(failingThrough(new PassThrough({ objectMode: true }), [1]))).toEqual({
      values: [1],
      error: boom,
    });
  });

  test('flushes a compressor, and leaves its output without an end', async () => {
    const { values, error } = await readAll(failingThrough(createGzip(), ['some', ' text']));
    const packed = Buffer.concat(values as Buffer[]);
    expect([String(gunzipSync(packed, { finishFlush: constants.Z_SYNC_FLUSH })), error]).toEqual(['some text', boom]);
    expect(() => gunzipSync(packed)).toThrow('unexpected end');
  });

  test('gives the output of a child process', async () => {
    const child = spawn('cat');
    const duplex = Duplex.from({ readable: child.stdout, writable: child.stdin } as never);
    const { values, error } = await readAll(failingThrough(duplex, ['a', 'b']));
    child.kill();
    expect([values.join(''), error]).toEqual(['ab', boom]);
  });
});

describe('toTransform with take, on an endless input, loses nothing', () => {
  const slow = () =>
    new Transform({ objectMode: true, transform: (item, _, done) => void turns(3).then(() => done(null, item)) });
  async function* passing(items: AsyncIterable<unknown>) {
    yield* items;
  }

  test.each<[string, () => unknown[]]>([
    ['in a chain of slow streams', () => [slow(), slow(), slow()]],
    ['after a function', () => [passing, slow()]],
    ['after a stream and a function', () => [slow(), passing, slow()]],
  ])('%s', async (_, stages) => {
    const log: unknown[] = [];
    const later = (entry: unknown, done: () => void) => void turns(6).then(() => (log.push(entry), done()));
    const sink = new Writable({
      objectMode: true,
      write: (item, _, done) => later(item, done),
      final: (done) => later('flushed', done),
    });
    const result = pipeline([pipe(counting().source, toReadable()), toTransform(take(10)), ...stages(), sink] as never);
    await expect(result).rejects.toMatchObject({ code: 'ERR_STREAM_PREMATURE_CLOSE' });
    expect(log).toEqual([...Array(10).keys(), 'flushed']);
  });

  test('and a short input ends normally in front of a function', async () => {
    const last = new PassThrough({ objectMode: true });
    await pipeline(pipe(range(0, 100), toReadable()), toTransform(take(2)), passing, last);
    expect(await last.toArray()).toEqual([0, 1]);
  });

  test('and leaving a loop over it destroys it', async () => {
    const transform = Readable.from([1, 2, 3]).pipe(toTransform(take(2)));
    for await (const item of transform) if (item === 1) break;
    expect(transform.errored).toMatchObject({ code: 'ABORT_ERR' });
  });

  test('and ends when the last stream is a duplex that nobody reads', async () => {
    const last = new PassThrough({ objectMode: true });
    const result = pipeline(pipe(range(0, 1e6), toReadable()), toTransform(take(2)), last);
    await expect(result).rejects.toMatchObject({ code: 'ERR_STREAM_PREMATURE_CLOSE' });
    expect(last.writableFinished).toBe(true);
  });
});
