import fc from 'fast-check';
import {
  doOnDiscard,
  doOnNext,
  filterAsync,
  just,
  mapAsync,
  pipe,
  range,
  toList,
  toPromise,
  type Flowable,
  type MapAsyncContext,
  type MapAsyncOptions,
} from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { holds } from '../../properties/run.js';
import { collectGarbage } from '../../support/garbage.js';
import { manual } from '../../support/manual.js';
import { takeUndeliverable } from '../../support/reported.js';
import { turns } from '../../support/turns.js';

interface Call {
  context: MapAsyncContext;
  resolve(result?: unknown): void;
  reject(error: unknown): void;
}

/** Runs mapAsync with calls that the test settles by hand, each to its own item. */
function drive(
  options: MapAsyncOptions<number> | undefined,
  demand = Infinity,
  source: Flowable<number> = range(0, 1000),
) {
  const calls: Call[] = [];
  const mapper = (value: number, context: MapAsyncContext) =>
    new Promise((resolve, reject) => calls.push({ context, resolve: (result = value) => resolve(result), reject }));
  const discarded: unknown[] = [];
  const subscriber = pipe(
    source,
    mapAsync(mapper, options),
    doOnDiscard((item) => discarded.push(item)),
    testSubscribe(demand),
  );
  const finish = async (...indexes: number[]) => {
    for (const index of indexes) await calls[index].resolve();
  };
  const started = () => calls.map((call) => call.context.index);
  return {
    calls,
    subscriber,
    finish,
    discarded,
    started,
    aborted: () => calls.map((call) => call.context.signal.aborted),
  };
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

describe('mapAsync with a key', () => {
  test('runs the items of a key in turn, and other keys beside them', async () => {
    const source = just(10, 11, 20, 12, 30);
    const { subscriber, finish, started } = drive({ key: (x) => Math.floor(x / 10), concurrency: 2 }, Infinity, source);
    expect(started()).toEqual([0, 2]);
    await finish(1);
    expect(started()).toEqual([0, 2, 4]);
    await finish(0);
    expect(started()).toEqual([0, 2, 4, 1]);
    await finish(3, 2, 4);
    subscriber.assertResult(10, 11, 20, 12, 30);
  });

  test('runs 128 keys at once by default, and reaches every other', async () => {
    const { calls, finish } = drive({ key: (x) => x });
    expect(calls).toHaveLength(128);
    await finish(5);
    expect(calls).toHaveLength(129);
  });

  test.each([true, false])('with ordered %p, reads 16 times the concurrency behind one key', async (ordered) => {
    const read = jest.fn();
    const { calls, finish } = drive(
      { key: () => NaN, concurrency: 2, ordered },
      Infinity,
      pipe(range(0, 99), doOnNext(read)),
    );
    expect([calls.length, read.mock.calls.length]).toEqual([1, 32]);
    await finish(0);
    expect([calls.length, read.mock.calls.length]).toEqual([2, 33]);
  });

  test('lets go of an idle key', async () => {
    const outer = manual();
    const keys: WeakRef<object>[] = [];
    const key = () => keys[keys.push(new WeakRef({})) - 1].deref();
    const subscriber = pipe(
      outer.source,
      mapAsync(async (x) => x, { key }),
      testSubscribe(),
    );
    outer.next(1, 2);
    await collectGarbage();
    subscriber.assertValues(1, 2);
    expect(keys.map((ref) => ref.deref())).toEqual([undefined, undefined]);
  });
});

describe('mapAsync that settles', () => {
  test.each([
    [true, [0], [1, 2]],
    [false, [2, 0], [1]],
  ])('with ordered %p, waits, emits %j and discards %j', async (ordered, values, rest) => {
    const { calls, subscriber, finish, aborted, discarded } = drive({ concurrency: 3, settle: true, ordered });
    await calls[1].reject('boom');
    await finish(2);
    subscriber.assertNoErrors();
    await finish(0);
    subscriber.assertValues(...values);
    expect([subscriber.errors, discarded, aborted()]).toEqual([['boom'], rest, [false, true, false]]);
  });

  test('does not start an item that waits for its key, nor emit past it', async () => {
    const options = { key: (x) => Math.floor(x / 10), concurrency: 3, settle: true };
    const { calls, subscriber, finish, started, discarded } = drive(options, Infinity, just(10, 11, 20, 30));
    await calls[2].reject('boom');
    await finish(0, 1);
    subscriber.assertValues(10);
    expect([subscriber.errors, started(), discarded]).toEqual([['boom'], [0, 2, 3], [11, 30, 20]]);
  });

  test('fails with the first error, and reports the others', async () => {
    const { calls, subscriber } = drive({ concurrency: 2, settle: true });
    await calls[1].reject('first');
    await calls[0].reject('second');
    subscriber.assertFailure('first');
    expect(takeUndeliverable()).toEqual(['second']);
  });

  test('a cancel still aborts, and reports the error that waited', async () => {
    const { calls, subscriber, aborted } = drive({ concurrency: 2, settle: true });
    await calls[1].reject('boom');
    subscriber.cancel();
    expect([aborted(), takeUndeliverable()]).toEqual([[true, true], ['boom']]);
  });
});

describe('what mapAsync does not deliver', () => {
  test('is the result of a call that succeeds, and otherwise the item, once its call has ended', async () => {
    const { calls, subscriber, discarded } = drive({ key: (x) => x % 3, concurrency: 4 }, Infinity, range(0, 4));
    await calls[2].resolve('waited');
    subscriber.cancel();
    expect(discarded).toEqual([3, 'waited']);
    await calls[0].resolve('late');
    await calls[1].reject(calls[1].context.signal.reason);
    expect(discarded).toEqual([3, 'waited', 'late', 1]);
  });

  const options = fc.record({
    concurrency: fc.constantFrom(1, 2, 4, Infinity),
    ordered: fc.boolean(),
    settle: fc.boolean(),
    key: fc.constantFrom(
      undefined,
      () => 0,
      (x: number) => x % 3,
    ),
  });
  const moves = ['resolve', 'resolve', 'resolve', 'resolve', 'resolve', 'push', 'push', 'push', 'push', 'push'];
  const steps = fc.array(fc.tuple(fc.constantFrom(...moves, ...moves, 'reject', 'cancel', 'error'), fc.nat(9)), {
    maxLength: 60,
    size: 'max',
  });

  test('is discarded once, and no key or slot is ever used twice', () =>
    holds(
      fc.asyncProperty(options, steps, fc.nat(20), async (options, steps, cancelAt) => {
        const outer = manual<number>();
        const [accepted, delivered, discarded]: number[][] = [[], [], []];
        const running: { value: number; resolve(value: number): void; reject(error: unknown): void }[] = [];
        const started: number[] = [];
        const mapper = (value: number) => {
          started.push(value);
          return new Promise<number>((resolve, reject) => running.push({ value, resolve, reject }));
        };
        const subscription = pipe(
          outer.source,
          doOnNext((x) => accepted.push(x)),
          mapAsync(mapper, options),
          doOnDiscard((x) => discarded.push(x as number)),
        ).subscribe({ next: (x) => delivered.push(x) === cancelAt && subscription.dispose(), error() {} });
        let pushed = 0;
        for (const [move, n] of steps) {
          if (move === 'push') outer.next(pushed++);
          else if (move === 'cancel') subscription.dispose();
          else if (move === 'error') outer.error('source');
          else for (const call of running.splice(n % running.length, 1)) await call[move](call.value);
          expect(running.length).toBeLessThanOrEqual(options.concurrency);
          if (options.key) expect(new Set(running.map(({ value }) => options.key!(value))).size).toBe(running.length);
        }
        subscription.dispose();
        for (const call of running) await call.resolve(call.value);
        takeUndeliverable();

        const sorted = (xs: number[]) => [...xs].sort((a, b) => a - b);
        // The source's own backlog is discarded too.
        expect(sorted([...delivered, ...discarded.filter((x) => accepted.includes(x))])).toEqual(accepted);
        if (options.ordered) expect(delivered).toEqual(accepted.slice(0, delivered.length));
        const ofKey = started.filter((x) => !options.key?.(x));
        expect(ofKey).toEqual(sorted(ofKey));
      }),
      300,
    ));
});

describe('filterAsync', () => {
  test('emits an item that is a promise as it is', async () => {
    const item = Promise.resolve(1);
    const [kept] = await pipe(
      just(item),
      filterAsync(async () => true),
      toList(),
      toPromise(),
    );
    expect(kept).toBe(item);
  });

  test('after a cancel, discards the items that pass and those with no answer', async () => {
    const discarded: unknown[] = [];
    const predicate = async (x: string) => (x === 'aborted' ? Promise.reject(AbortSignal.abort().reason) : x === 'yes');
    const filtered = pipe(
      just('yes', 'no', 'aborted'),
      filterAsync(predicate, { concurrency: 3 }),
      doOnDiscard((x) => discarded.push(x)),
    );
    filtered.subscribe().dispose();
    await turns(1);
    expect(discarded).toEqual(['yes', 'aborted']);
  });
});
