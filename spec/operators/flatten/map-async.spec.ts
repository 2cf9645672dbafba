import { just, mapAsync, pipe, range, toList, toPromise, type Flowable, type MapAsyncContext } from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { takeUndeliverable } from '../../support/reported.js';

interface Call {
  context: MapAsyncContext;
  resolve(): void;
  reject(error: unknown): void;
}

/** Runs mapAsync with calls that the test settles by hand, each to its own item. */
function drive(options: Parameters<typeof mapAsync>[1], demand = Infinity, source: Flowable<number> = range(0, 1000)) {
  const calls: Call[] = [];
  const mapper = (value: number, context: MapAsyncContext) =>
    new Promise<number>((resolve, reject) => calls.push({ context, resolve: () => resolve(value), reject }));
  const subscriber = pipe(source, mapAsync(mapper, options), testSubscribe(demand));
  const finish = async (...indexes: number[]) => {
    for (const index of indexes) await calls[index].resolve();
  };
  return { calls, subscriber, finish, aborted: () => calls.map((call) => call.context.signal.aborted) };
}

describe('mapAsync', () => {
  test('makes one call at a time by default, and passes the index', async () => {
    const { calls, subscriber, finish } = drive(undefined, Infinity, just(7, 8));
    expect(calls).toHaveLength(1);
    await finish(0, 1);
    subscriber.assertResult(7, 8);
    expect(calls.map((call) => call.context.index)).toEqual([0, 1]);
  });

  test.each([
    [true, [0, 1, 2]],
    [false, [2, 0, 1]],
  ])('with ordered %p, emits %j', async (ordered, values) => {
    const { subscriber, finish } = drive({ concurrency: 3, ordered }, Infinity, range(0, 3));
    await finish(2, 0, 1);
    subscriber.assertResult(...values);
  });

  test('keeps its other slots busy behind a slow item, up to 16 times the concurrency', async () => {
    const { calls, subscriber, finish } = drive({ concurrency: 4 });
    for (let i = 1; i < 64; i++) {
      expect(calls).toHaveLength(Math.min(i + 3, 64));
      await finish(i);
    }
    expect(calls).toHaveLength(64);
    subscriber.assertNoValues();
    await finish(0);
    subscriber.assertValueCount(64);
    expect(calls).toHaveLength(68);
  });

  test.each([true, false])('with ordered %p, a result that waits for demand keeps its slot', async (ordered) => {
    const { calls, subscriber, finish } = drive({ concurrency: 3, ordered }, 0);
    await finish(0, 1, 2);
    expect(calls).toHaveLength(3);
    subscriber.requestMore(2).assertValues(0, 1);
    expect(calls).toHaveLength(5);
  });

  test('a cancel aborts the running calls and no others', async () => {
    const { calls, subscriber, finish, aborted } = drive({ concurrency: 2 });
    const listener = jest.fn();
    calls[0].context.signal.addEventListener('abort', listener);
    await finish(1);
    subscriber.cancel();
    expect(listener).toHaveBeenCalledTimes(1);
    expect(aborted()).toEqual([true, false, true]);
    await finish(0, 2);
    subscriber.assertNoValues();
  });

  test('a rejection aborts at once, and follows the results that waited for demand', async () => {
    const { calls, subscriber, finish, aborted } = drive({ concurrency: 3 }, 0);
    await finish(0);
    await calls[2].reject(undefined);
    expect(aborted()).toEqual([false, true, true]);
    subscriber.assertNoErrors().requestMore(1).assertValues(0);
    expect(subscriber.errors).toStrictEqual([undefined]);
  });

  test("the source's error aborts the running calls", () => {
    const outer = manual();
    const { subscriber, aborted } = drive({ concurrency: 3 }, Infinity, outer.source);
    outer.next(1, 2);
    outer.error('boom');
    subscriber.assertFailure('boom');
    expect(aborted()).toEqual([true, true]);
  });

  test('drops the rejections that its own abort causes, and reports others', async () => {
    const { calls, subscriber } = drive({ concurrency: 3 });
    subscriber.cancel();
    calls[0].reject(calls[0].context.signal.reason);
    calls[1].reject(new Error('wrapped', { cause: calls[1].context.signal.reason }));
    await calls[2].reject('unrelated');
    expect(takeUndeliverable()).toEqual(['unrelated']);
  });

  test('an AbortError that it did not cause fails the stream', async () => {
    const { calls, subscriber } = drive({});
    const error = AbortSignal.abort().reason;
    await calls[0].reject(error);
    expect(subscriber.errors[0]).toBe(error);
  });

  test('makes an AbortController only for a call that reads its signal', () => {
    const Original = AbortController;
    const made = jest.spyOn(globalThis, 'AbortController').mockImplementation(() => new Original());
    try {
      const { calls, subscriber } = drive({ concurrency: 8 });
      expect(calls[0].context.signal).toBe(calls[0].context.signal);
      subscriber.cancel();
      expect(made).toHaveBeenCalledTimes(1);
    } finally {
      made.mockRestore();
    }
  });

  test('takes plain values and thenables', async () => {
    const mapper = (x: number) => (x ? x : { then: (resolve) => resolve('thenable') });
    expect(await pipe(range(0, 2), mapAsync(mapper), toList(), toPromise())).toEqual(['thenable', 1]);
  });
});
