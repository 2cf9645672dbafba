import { EventEmitter, getEventListeners } from 'node:events';
import {
  concat,
  fromAction,
  fromCallable,
  fromEvent,
  fromPublisher,
  generateAsync,
  just,
  MissingBackpressureError,
  never,
  pipe,
  ProtocolViolationError,
  take,
  throwError,
  using,
  type AsyncGeneratorEmitter,
  type Subscriber,
} from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { Recorder } from '../../support/recorder.js';
import { takeUndeliverable } from '../../support/reported.js';

const boom = new Error('boom');
const tick = () => new Promise((resolve) => setImmediate(resolve));

function gate<T = void>() {
  let open!: (value: T) => void;
  const passed = new Promise<T>((resolve) => (open = resolve));
  return { open, passed };
}

describe('fromEvent', () => {
  test('listens to an EventTarget until cancel', () => {
    const target = new EventTarget();
    const seen = pipe(fromEvent(target, 'ping', { capture: true }), testSubscribe());
    const event = new Event('ping');
    target.dispatchEvent(event);
    target.dispatchEvent(new Event('pong'));
    expect(seen.cancel().values).toEqual([event]);
    expect(getEventListeners(target, 'ping')).toEqual([]);
  });

  test('several arguments become an array', () => {
    const emitter = new EventEmitter();
    const seen = pipe(fromEvent(emitter, 'x'), take(3), testSubscribe());
    for (const args of [[], [1], [1, 2]]) emitter.emit('x', ...args);
    seen.assertResult(undefined, 1, [1, 2]);
    expect(emitter.listenerCount('x')).toBe(0);
  });

  test('an overflow removes the listener, and comes after the events that fit', () => {
    const emitter = new EventEmitter();
    const seen = pipe(fromEvent(emitter, 'x', { capacity: 2 }), testSubscribe(0));
    for (const n of [1, 2, 3]) emitter.emit('x', n);
    expect(emitter.listenerCount('x')).toBe(0);
    seen.requestMore(5).assertFailure(MissingBackpressureError, 1, 2);
  });

  test('a listener that ends the stream while it is being added is removed once', () => {
    const off = jest.fn();
    pipe(
      fromEvent({ on: (_name: string, listener: (n: number) => void) => listener(1), off }, 'x'),
      take(1),
      testSubscribe(),
    ).assertResult(1);
    expect(off).toHaveBeenCalledTimes(1);
  });
});

describe.each([fromCallable, fromAction])('%p', (source) => {
  test('cancel aborts the call, and the rejection that follows is dropped', async () => {
    let given!: AbortSignal;
    const call = ({ signal }) =>
      new Promise((_, reject) => (given = signal).addEventListener('abort', () => reject(signal.reason)));
    source(call).subscribe().dispose();
    await tick();
    expect(given.aborted).toBe(true);
  });

  test('a call that has ended is not aborted', () => {
    let given!: AbortSignal;
    source(({ signal }) => (given = signal))
      .subscribe()
      .dispose();
    expect(given.aborted).toBe(false);
  });

  test('another rejection after cancel is reported', async () => {
    source(() => Promise.reject(boom))
      .subscribe()
      .dispose();
    await tick();
    expect(takeUndeliverable()).toEqual([boom]);
  });
});

describe('using', () => {
  test('an async release finishes before the next stream is subscribed', async () => {
    const released = gate();
    const next = manual();
    pipe(
      concat(
        using(
          () => 1,
          just,
          () => released.passed,
        ),
        next.source,
      ),
      testSubscribe(),
    ).assertValues(1);
    await tick();
    expect(next.subscriptions).toBe(0);
    released.open();
    await tick();
    expect(next.subscriptions).toBe(1);
  });

  test('cancel stops the stream first, and releases once', () => {
    const inner = manual();
    const release = jest.fn(() => inner.active);
    const subscription = using(
      () => 1,
      () => inner.source,
      release,
    ).subscribe();
    subscription.dispose();
    subscription.dispose();
    expect(release.mock.results.map(({ value }) => value)).toEqual([0]);
  });

  test('a resource that arrives after cancel is released unused', async () => {
    const acquired = gate<string>();
    const [use, release] = [jest.fn(never), jest.fn()];
    using(() => acquired.passed, use, release)
      .subscribe()
      .dispose();
    acquired.open('file');
    await tick();
    expect([use.mock.calls, release.mock.calls]).toEqual([[], [['file', { kind: 'cancel' }]]]);
  });

  test('a failed acquire releases nothing, and a bad stream releases', async () => {
    const release = jest.fn();
    (
      await pipe(
        using(() => Promise.reject(boom), never, release),
        testSubscribe(),
      ).awaitDone()
    ).assertFailure(boom);
    expect(release).not.toHaveBeenCalled();
    const { errors } = pipe(
      using(
        () => 1,
        () => 5 as never,
        release,
      ),
      testSubscribe(),
    );
    expect(String(errors[0])).toMatch(/using: the callback's result/);
    expect(release).toHaveBeenCalledTimes(1);
  });

  test('a failed release joins the error of the stream, or is reported after cancel', async () => {
    const late = new Error('release');
    const release = () => Promise.reject(late);
    const seen = await pipe(
      using(
        () => 1,
        () => throwError(() => boom),
        release,
      ),
      testSubscribe(),
    ).awaitDone();
    expect((seen.errors[0] as AggregateError).errors).toEqual([boom, late]);
    using(() => 1, never, release)
      .subscribe()
      .dispose();
    await tick();
    expect(takeUndeliverable()).toEqual([late]);
  });
});

describe('generateAsync', () => {
  function pages() {
    const calls: { state: number; requested: number; emitter: AsyncGeneratorEmitter<number>; end(): void }[] = [];
    const dispose = jest.fn();
    const source = generateAsync<number, number>(
      () => 0,
      (state, requested, emitter) =>
        new Promise((resolve) => calls.push({ state, requested, emitter, end: () => resolve(state + 1) })),
      { dispose },
    );
    return { calls, dispose, seen: pipe(source, testSubscribe(0)) };
  }

  test('calls only for unmet demand, one call at a time', async () => {
    const { calls, seen } = pages();
    expect(calls).toEqual([]);
    seen.requestMore(1).requestMore(1);
    [1, 2, 3].forEach((n) => calls[0].emitter.onNext(n));
    calls[0].end();
    await tick();
    seen.requestMore(1).assertValues(1, 2, 3);
    expect(calls).toHaveLength(1);
    seen.requestMore(4);
    expect(calls).toMatchObject([
      { state: 0, requested: 1 },
      { state: 1, requested: 4 },
    ]);
  });

  test.each(['cancel', 'complete'])('on %s, dispose waits for the running call and gets its state', async (how) => {
    const { calls, dispose, seen } = pages();
    seen.requestMore(1);
    if (how === 'cancel') seen.cancel();
    else calls[0].emitter.onComplete();
    await tick();
    expect([calls[0].emitter.signal.aborted, dispose.mock.calls, seen.isDone]).toEqual([how === 'cancel', [], false]);
    calls[0].end();
    await tick();
    expect([dispose.mock.calls, seen.isDone]).toEqual([[[1]], how === 'complete']);
  });

  test('an item after its call is a violation', async () => {
    const { calls, seen } = pages();
    seen.requestMore(1);
    calls[0].emitter.onNext(1);
    calls[0].end();
    await tick();
    calls[0].emitter.onNext(2);
    (await seen.awaitDone()).assertFailure(ProtocolViolationError, 1);
  });
});

describe('fromPublisher', () => {
  function foreign(demand: number, afterNext?: () => void) {
    let subscriber!: Subscriber<number>;
    const recorder = new Recorder(demand, afterNext).attach(
      fromPublisher<number>({ subscribe: (s) => (subscriber = s) }),
    );
    return { subscriber, recorder, subscription: { request: jest.fn(), cancel: jest.fn() } };
  }
  const violation = { error: expect.any(ProtocolViolationError) };

  test('demand waits for a late onSubscribe, and an ended publisher is not cancelled', () => {
    const { subscriber, recorder, subscription } = foreign(2);
    recorder.request(3);
    subscriber.onSubscribe(subscription);
    subscriber.onComplete();
    subscriber.onNext(1);
    subscriber.onError(boom);
    expect([subscription.request.mock.calls, subscription.cancel.mock.calls]).toEqual([[[5]], []]);
    expect(recorder).toMatchObject({ values: [], end: 'complete' });
    expect(takeUndeliverable()).toEqual([boom]);
  });

  test('a cancel waits for a late onSubscribe', () => {
    const { subscriber, recorder, subscription } = foreign(2);
    recorder.cancel();
    subscriber.onSubscribe(subscription);
    expect([subscription.request.mock.calls, subscription.cancel.mock.calls]).toEqual([[], [[]]]);
  });

  test('an item without demand cancels and fails', () => {
    const { subscriber, recorder, subscription } = foreign(1);
    subscriber.onSubscribe(subscription);
    [1, 2, 3].forEach(subscriber.onNext);
    expect(recorder).toMatchObject({ values: [1], end: violation, faults: [] });
    expect(subscription.cancel).toHaveBeenCalledTimes(1);
  });

  test.each<[string, (subscriber: Subscriber<number>, subscription) => unknown]>([
    ['an early item', (s) => s.onNext(1)],
    ['an early completion', (s) => s.onComplete()],
    ['no subscription', (s) => s.onSubscribe(undefined as never)],
    ['two subscriptions', (s, subscription) => [subscription, subscription].forEach(s.onSubscribe)],
  ])('%s is a violation', (_, misbehave) => {
    const { subscriber, recorder, subscription } = foreign(1);
    misbehave(subscriber, subscription);
    expect(recorder).toMatchObject({ values: [], end: violation, faults: [] });
  });

  test('nested signals are put in order', () => {
    const { subscriber, recorder, subscription } = foreign(5, () => {
      subscriber.onNext(2);
      subscriber.onComplete();
    });
    subscriber.onSubscribe(subscription);
    subscriber.onNext(1);
    expect(recorder).toMatchObject({ values: [1, 2], end: 'complete', faults: [] });
  });

  test('a throw from subscribe or request fails the stream', () => {
    const thrower = () => {
      throw boom;
    };
    pipe(fromPublisher({ subscribe: thrower }), testSubscribe()).assertFailure(boom);
    const { subscriber, recorder, subscription } = foreign(1);
    subscriber.onSubscribe({ ...subscription, request: thrower });
    expect(recorder.end).toEqual({ error: boom });
  });
});
