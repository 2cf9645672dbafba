import { Readable } from 'node:stream';
import { runInNewContext } from 'node:vm';
import { from, just, pipe, take, type Flowable } from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { readAll } from '../../support/counting.js';
import { takeUndeliverable } from '../../support/reported.js';
import { turns } from '../../support/turns.js';

const boom = new Error('boom');
const fail = (): never => {
  throw boom;
};
const cancelAtOnce = (source: Flowable<unknown>) =>
  source.subscribe({ onSubscribe: (s) => s.cancel(), onNext: fail, onError: fail, onComplete: fail });

function webStream(...items: unknown[]) {
  return new ReadableStream({ pull: (c) => (items.length > 0 ? c.enqueue(items.shift()) : c.close()) });
}

test.each<[string, () => any, unknown[]]>([
  ['a Flowable', () => just(1, 2), [1, 2]],
  ['an array with a hole', () => Object.assign([1], { 2: null }), [1, undefined, null]],
  ['an array of another realm', () => runInNewContext('[1, 2]'), [1, 2]],
  ['a typed array', () => Float64Array.of(1, NaN), [1, NaN]],
  ['a string', () => 'a😀', ['a', '😀']],
  ['a Map', () => new Map([[1, 2]]), [[1, 2]]],
  ['an iterator', () => [1, 2].values(), [1, 2]],
  ['a promise', () => Promise.resolve(), [undefined]],
  ['a thenable', () => ({ then: (resolve) => resolve(1) }), [1]],
  [
    'an async generator',
    () =>
      (async function* () {
        yield* [1, undefined];
      })(),
    [1, undefined],
  ],
  ['a ReadableStream', () => webStream(1, undefined), [1, undefined]],
  ['a Node Readable', () => Readable.from([1, 2]), [1, 2]],
  ['an interop observable', () => ({ '@@observable': () => just(1, 2) }), [1, 2]],
])('%s gives its items, under demand', async (_, make, items) => {
  const subscriber = pipe(from(make()), testSubscribe(0));
  await turns(1);
  subscriber.assertNoValues();
  (await subscriber.requestMore(Infinity).awaitDone()).assertResult(...items);
});

describe.each([
  ['an iterable', Symbol.iterator, (step) => step],
  ['an async iterable', Symbol.asyncIterator, (step) => Promise.resolve(step)],
])('%s', (_, key, wrap) => {
  function probe(step: () => unknown = () => ({ done: false, value: 1 })) {
    const iterator = { next: jest.fn(() => wrap(step())), return: jest.fn(() => wrap({ done: true })) };
    const calls = () => ({ next: iterator.next.mock.calls.length, return: iterator.return.mock.calls.length });
    return { iterator, calls, source: from({ [key]: () => iterator } as never) as Flowable<unknown> };
  }

  test('is read once for each request, and returned once on cancel', async () => {
    const { source, calls } = probe();
    const subscriber = pipe(source, testSubscribe(2));
    await turns(1);
    subscriber.cancel().cancel().assertValues(1, 1);
    expect(calls()).toEqual({ next: 2, return: 1 });
  });

  test.each([
    ['ends', () => ({ done: true }), []],
    ['throws', fail, [boom]],
  ])('is not returned after it %s', async (_, step, errors) => {
    const { source, calls } = probe(step);
    const subscriber = (await pipe(source, testSubscribe()).awaitDone()).cancel();
    expect([subscriber.errors, calls()]).toEqual([errors, { next: 1, return: 0 }]);
  });

  test('fails when it cannot be opened', async () => {
    expect(await readAll(from({ [key]: fail } as never))).toEqual({ values: [], error: boom });
  });

  test('reports a failure of return', async () => {
    const { source, iterator } = probe();
    iterator.return.mockImplementation(fail);
    (await pipe(source, take(1), testSubscribe()).awaitDone()).assertResult(1);
    expect(takeUndeliverable()).toEqual([boom]);
  });

  test('is not read under an aborted signal', async () => {
    const { source, calls } = probe();
    source.subscribe(fail, { signal: AbortSignal.abort() });
    await turns(1);
    expect(calls().next).toBe(0);
  });
});

test("cancel calls an async iterator's return without waiting on a pending read", () => {
  const iterator = { next: () => new Promise<never>(() => {}), return: jest.fn() };
  pipe(from({ [Symbol.asyncIterator]: () => iterator }), testSubscribe()).cancel();
  expect(iterator.return).toHaveBeenCalledTimes(1);
});

describe('a promise', () => {
  test('fails without demand', async () => {
    (await pipe(from(Promise.reject(boom)), testSubscribe(0)).awaitDone()).assertFailure(boom);
  });

  test('that rejects after cancel is reported, unless it was aborted', async () => {
    for (const error of [boom, AbortSignal.abort().reason]) cancelAtOnce(from(Promise.reject(error)));
    await turns(1);
    expect(takeUndeliverable()).toEqual([boom]);
  });
});

test.each(['before', 'after'])('a Node stream may fail %s it is subscribed to, with no demand', async (when) => {
  const stream = new Readable({ read() {} });
  const source = from(stream);
  const early = when === 'after' ? pipe(source, testSubscribe(0)) : undefined;
  stream.destroy(boom);
  expect(stream.listenerCount('error')).toBe(1);
  await turns(1);
  (await (early ?? pipe(source, testSubscribe(0))).requestMore(1).awaitDone()).assertFailure(boom);
});

describe('a ReadableStream', () => {
  test('that was cancelled fails the next subscriber, rather than pass for complete', async () => {
    const stream = webStream(1, 2, 3);
    expect(await readAll(pipe(from(stream), take(1)))).toEqual({ values: [1] });
    const { error } = await readAll(from(stream));
    expect(String(error)).toMatch(/from: input must be a stream, not a cancelled one/);
  });

  test.each([0, 1, 2, 3, 4, 5])('is quiet when cancelled %d promise jobs after it closes', async (jobs) => {
    let close = () => {};
    const stream = new ReadableStream({ start: (controller) => void (close = () => controller.close()) });
    const subscription = from(stream).subscribe();
    await turns(1);
    close();
    for (let i = 0; i < jobs; i++) await undefined;
    subscription.dispose();
    await turns(1);
    expect([takeUndeliverable(), stream.locked]).toEqual([[], false]);
  });

  test('is unlocked when it ends or fails', async () => {
    const streams = [webStream(1), new ReadableStream({ pull: fail })];
    const results = await Promise.all(streams.map((stream) => readAll(from(stream))));
    expect(results).toEqual([{ values: [1] }, { values: [], error: boom }]);
    expect(streams.map((stream) => stream.locked)).toEqual([false, false]);
  });

  test.each<[string, (source: Flowable<unknown>) => unknown]>([
    ['during a read', (source) => pipe(source, testSubscribe()).cancel()],
    ['between reads', (source) => pipe(source, testSubscribe(0)).cancel()],
    ['from onSubscribe', cancelAtOnce],
  ])('is cancelled and unlocked, quietly, by a cancel %s', async (_, run) => {
    const cancel = jest.fn();
    const stream = new ReadableStream({ cancel });
    run(from(stream));
    expect([cancel.mock.calls.length, stream.locked]).toEqual([1, false]);
    await turns(1);
  });

  test('that is locked is an error', async () => {
    const stream = webStream();
    stream.getReader();
    expect((await readAll(from(stream))).error).toMatchObject({ name: 'TypeError' });
  });
});

describe('a Node Readable', () => {
  test.each([0, 1])('is destroyed, quietly, by a cancel with %i reads pending', async (pending) => {
    const stream = new Readable({ read() {} });
    const subscriber = pipe(from(stream), testSubscribe(pending));
    await turns(1);
    subscriber.cancel();
    expect(stream.destroyed).toBe(true);
    await turns();
  });

  test('that is destroyed fails, with its own error if it has one', async () => {
    const [failed, closed] = [new Readable({ read() {} }), new Readable({ read() {} })];
    const results = Promise.all([readAll(from(failed)), readAll(from(closed.destroy()))]);
    failed.destroy(boom);
    expect(await results).toMatchObject([{ error: boom }, { error: { code: 'ERR_STREAM_PREMATURE_CLOSE' } }]);
  });
});
