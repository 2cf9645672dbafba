import { once } from 'node:events';
import { createServer, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Duplex, Readable } from 'node:stream';
import { concat, doOnDiscard, from, fromAction, fromCallable, generate, never, pipe, take } from '../../../index.js';
import { mapAsync, type Disposable, type Flowable } from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { deferred, settles, subscribeAwaiting } from '../../support/cleanup.js';
import { readAll } from '../../support/counting.js';
import { takeUndeliverable } from '../../support/reported.js';
import { turns } from '../../support/turns.js';

const boom = new Error('boom');

beforeEach(() => jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick', 'queueMicrotask'] }));
afterEach(() => jest.useRealTimers());

async function* cursor(closing: Promise<void>, second: unknown = 2) {
  try {
    yield 1;
    yield await second;
  } finally {
    await closing;
  }
}

const nodeStream = (closing: Promise<void>) =>
  new Readable({ read() {}, destroy: (_, done) => void closing.then(() => done(null), done) });

describe.each<[string, (closing: Promise<void>) => Flowable<unknown>]>([
  ['an async generator', (closing) => from(cursor(closing))],
  ['a web stream with a read pending', (closing) => from(new ReadableStream({ cancel: () => closing }))],
  ['a Node stream with a read pending', (closing) => from(nodeStream(closing))],
  ['generate', (closing) => generate(Number, (_, emitter) => (emitter.onNext(1), 0), { dispose: () => closing })],
])('the close of %s', (_, make) => {
  test('is awaited', async () => {
    const closing = deferred();
    const cleanup = (await subscribeAwaiting(make(closing.promise))).cancel();
    expect(await settles(cleanup)).toBe(false);
    closing.resolve();
    expect([await settles(cleanup), jest.getTimerCount()]).toEqual([true, 0]);
  });

  test('is reported if it fails', async () => {
    const closing = deferred();
    const cleanup = (await subscribeAwaiting(make(closing.promise))).cancel();
    closing.reject(boom);
    await cleanup;
    expect(takeUndeliverable()).toEqual([boom]);
  });
});

test('a loop waits for the close after take, and after a failure downstream', async () => {
  const fail = mapAsync(() => Promise.reject(boom));
  for (const end of [take(1), fail] as ((source: Flowable<unknown>) => Flowable<unknown>)[]) {
    const closing = deferred();
    const result = readAll(end(from(cursor(closing.promise))));
    expect(await settles(result)).toBe(false);
    closing.resolve();
    expect(await settles(result)).toBe(true);
  }
});

describe('an async generator that is cancelled during a read', () => {
  test('is awaited if the read is from memory', async () => {
    const closing = deferred();
    const subscription = await subscribeAwaiting(from(cursor(closing.promise)));
    subscription.request(1);
    const cleanup = subscription.cancel();
    expect(await settles(cleanup)).toBe(false);
    closing.resolve();
    expect(await settles(cleanup)).toBe(true);
  });

  test('is not awaited if the read is stuck, and a later failure to close is still reported', async () => {
    const [closing, row] = [deferred(), deferred()];
    expect(await settles((await subscribeAwaiting(from(cursor(closing.promise, row.promise)), 2)).cancel())).toBe(true);
    row.resolve();
    await turns(1);
    closing.reject(boom);
    await turns(1);
    expect(takeUndeliverable()).toEqual([boom]);
  });
});

test.each<[string, () => Flowable<unknown>]>([
  ['one branch of a tee', () => from(new ReadableStream().tee()[0])],
  ['a Node stream that never closes', () => from(nodeStream(deferred().promise))],
])('the wait for %s is given up', async (_, make) => {
  const cleanup = (await subscribeAwaiting(make())).cancel();
  jest.advanceTimersByTime(250);
  expect(await settles(cleanup)).toBe(true);
});

describe('an item that is read and never delivered is discarded once', () => {
  const collect = (source: Flowable<unknown>) => {
    const discarded: unknown[] = [];
    const hook = doOnDiscard((item) => discarded.push(item));
    return { discarded, source: pipe(source, hook) };
  };

  test.each<[string, (late: Promise<string>) => Flowable<unknown>, string[]]>([
    ['a promise', (late) => from(late), ['late']],
    ['fromCallable', (late) => fromCallable(() => late), ['late']],
    ['an async iterator', (late) => from(cursor(Promise.resolve(), late)), ['late']],
    ['but not the result of fromAction', (late) => fromAction(() => late), []],
  ])('%s', async (_, make, expected) => {
    const late = deferred<string>();
    const { discarded, source } = collect(make(late.promise));
    await (await subscribeAwaiting(source, 2)).cancel();
    late.resolve('late');
    await turns(1);
    expect(discarded).toEqual(expected);
  });

  test('but not the value of a promise that a later subscriber got', async () => {
    const late = deferred<string>();
    const { discarded, source } = collect(from(late.promise));
    source.subscribe().dispose();
    const result = readAll(source);
    late.resolve('late');
    expect([await result, discarded]).toEqual([{ values: ['late'] }, []]);
  });

  test('the look-ahead in a Set', () => {
    const { discarded, source } = collect(from(new Set([1, 2, 3])));
    pipe(source, testSubscribe(1)).cancel().assertValues(1);
    expect(discarded).toEqual([2]);
  });

  test.each<[string, (cancel: () => void) => Flowable<unknown>]>([
    ['an iterator', (cancel) => from({ [Symbol.iterator]: () => ({ next: () => (cancel(), { value: 1 }) }) })],
    ['generate', (cancel) => generate(Number, (_, emitter) => (emitter.onNext(1), cancel(), 0))],
  ])('%s that cancels as it makes the item', (_, make) => {
    const { discarded, source } = collect(make(() => subscriber.cancel()));
    const subscriber = pipe(source, testSubscribe(0));
    subscriber.requestMore(1).assertNoValues();
    expect(discarded).toEqual([1]);
  });
});

describe('a promise that rejects before its turn', () => {
  test('fails the stream at its turn, and is not reported', async () => {
    const first = deferred<string>();
    const result = readAll(concat(first.promise, Promise.reject(boom)));
    await turns(2);
    first.resolve('first');
    expect(await result).toEqual({ values: ['first'], error: boom });
    jest.runAllTimers();
    expect(takeUndeliverable()).toEqual([]);
  });

  test('is watched when other promises follow it', async () => {
    const failing = Promise.reject(boom);
    concat(never(), failing, Promise.resolve()).subscribe().dispose();
    await turns(1);
    jest.runAllTimers();
    expect(takeUndeliverable()).toEqual([boom]);
  });

  test('is reported once if its turn never comes', async () => {
    const failing = Promise.reject(boom);
    const subscriptions: Disposable[] = [1, 2].map(() => concat(never(), failing).subscribe());
    for (const subscription of subscriptions) subscription.dispose();
    await turns(1);
    jest.runAllTimers();
    expect(takeUndeliverable()).toEqual([boom]);
  });
});

test('a lazy thenable is not started before its turn', async () => {
  const then = jest.fn();
  concat(never(), { then } as PromiseLike<unknown>).subscribe();
  await turns(1);
  expect(then).not.toHaveBeenCalled();
});

test('reactions do not pile up on a long-lived promise', async () => {
  const { promise } = deferred();
  const then = jest.spyOn(promise, 'then');
  for (let i = 0; i < 100; i++) {
    const source = from(promise);
    await undefined;
    source.subscribe().dispose();
  }
  expect(then).toHaveBeenCalledTimes(2);
});

describe('a Node stream', () => {
  test('gives the chunks that it had buffered before its error', async () => {
    const stream = new Readable({ objectMode: true, read() {} });
    const result = readAll(from(stream));
    await turns(1);
    for (const chunk of [1, 2]) stream.push(chunk);
    stream.destroy(boom);
    expect(await result).toEqual({ values: [1, 2], error: boom });
  });

  test('is destroyed with no error by a cancel', async () => {
    const stream = Readable.from([1, 2, 3]);
    await readAll(pipe(from(stream), take(1)));
    expect([stream.destroyed, stream.errored]).toEqual([true, null]);
  });

  test('that is a duplex can still be written to after its end', async () => {
    const stream = new Duplex({ read: () => stream.push(null), write: (_chunk, _encoding, done) => done() }) as Duplex;
    await readAll(from(stream));
    expect(stream.writable).toBe(true);
  });

  test("that is a server's request can be answered after a cancel", async () => {
    jest.useRealTimers();
    const server = createServer((incoming, response) => {
      void readAll(pipe(from(incoming), take(1))).then(() => response.writeHead(400).end());
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const { port } = server.address() as AddressInfo;
    const outgoing = request({ host: '127.0.0.1', port, method: 'POST', agent: false });
    try {
      outgoing.write('part');
      const [response] = await once(outgoing, 'response');
      expect(response.statusCode).toBe(400);
    } finally {
      outgoing.destroy();
      server.close();
    }
  });
});
