import { getEventListeners } from 'node:events';
import { from as rxFrom } from 'rxjs';
import { defer, isFlowable, just, never, range, setHooks, throwError } from '../../../index.js';
import type { Subscriber, Subscription } from '../../../index.js';
import { TestSubscriber } from '../../../src/testing/index.js';
import { collectGarbage } from '../../support/garbage.js';
import { manual } from '../../support/manual.js';
import { takeUndeliverable, takeUnhandled } from '../../support/reported.js';
import { wrong } from '../../support/scenario-row.js';

const boom = new Error('boom');
const raise = () => {
  throw boom;
};
const subscriberWith = <T>(methods: Partial<Subscriber<T>>): Subscriber<T> => ({
  onSubscribe: (subscription) => subscription.request(Infinity),
  onNext() {},
  onError() {},
  onComplete() {},
  ...methods,
});

// A hook that wraps the subscriber takes callbacks off their fast path.
describe.each(['directly', 'through a hook'])('callbacks, called %s', (way) => {
  beforeEach(() => {
    if (way === 'directly') return;
    setHooks({
      onSubscribe: (_, inner) => ({
        onSubscribe: (subscription) => inner.onSubscribe(subscription),
        onNext: (value) => inner.onNext(value),
        onError: (error) => inner.onError(error),
        onComplete: () => inner.onComplete(),
      }),
    });
  });

  test('a function gets each item and nothing else, under unbounded demand', () => {
    const source = manual();
    const next = jest.fn();
    source.source.subscribe(next);
    source.next(1, undefined);
    expect([next.mock.calls, source.requests]).toEqual([[[1], [undefined]], [Infinity]]);
  });

  test("an observer's methods keep their this", () => {
    const observer = { next: jest.fn(), error: jest.fn(), complete: jest.fn() };
    just(1).subscribe(observer);
    throwError(() => undefined).subscribe(observer);
    for (const method of Object.values(observer)) expect(method.mock.contexts).toEqual([observer]);
    expect(observer.error).toHaveBeenCalledWith(undefined);
  });

  test('next, error and complete may be given in a row, and any of them left out', () => {
    const log: unknown[] = [];
    const note = (kind: string) => (value?: unknown) => void log.push([kind, value]);
    range(1, 1).subscribe(note('next'), note('error'), note('complete'));
    throwError(() => 'boom').subscribe(null, note('error'));
    range(2, 1).subscribe(undefined, undefined, note('complete'));
    range(3, 1).subscribe(note('next'), null);
    expect(log).toEqual([
      ['next', 1],
      ['complete', undefined],
      ['error', 'boom'],
      ['complete', undefined],
      ['next', 3],
    ]);
  });

  test('an error or complete that is not a function is refused', () => {
    expect(() => never().subscribe(null, 1 as never, () => {})).toThrow('subscribe: error must be');
    expect(() => never().subscribe(null, null, 1 as never)).toThrow('subscribe: complete must be');
  });

  test('what next throws cancels an endless source and goes to error', () => {
    const error = jest.fn();
    expect(range(0, Infinity).subscribe({ next: raise, error }).isDisposed).toBe(true);
    expect(error.mock.calls).toEqual([[boom]]);
  });

  test('an error with no handler, and a throw from error or complete, are unhandled', () => {
    throwError(() => 1).subscribe();
    just(1).subscribe(raise);
    throwError(() => 2).subscribe({ error: raise });
    just(1).subscribe({ complete: raise });
    expect(takeUnhandled()).toEqual([1, boom, boom, boom]);
  });

  test('what next throws after it has disposed is undeliverable', () => {
    const source = manual();
    const error = jest.fn();
    const running = source.source.subscribe({ next: () => (running.dispose(), raise()), error });
    source.next(1);
    expect([takeUndeliverable(), error.mock.calls]).toEqual([[boom], []]);
  });
});

describe('a subscriber', () => {
  test.each([0, -1, 1.5, NaN, -Infinity, '1', undefined, null, 1n])('request(%p) fails it and cancels', (n) => {
    const source = manual();
    const probe = new TestSubscriber(0);
    source.source.subscribe(probe);
    probe
      .requestMore(wrong(n))
      .assertError(RangeError)
      .assertError(/rule 3\.9/);
    expect([source.teardowns, source.requests]).toEqual([1, []]);
  });

  test('the error for a bad request waits for the running call', () => {
    const log: string[] = [];
    let subscription: Subscription;
    range(0, 5).subscribe(
      subscriberWith({
        onSubscribe: (given) => (subscription = given).request(5),
        onNext: () => (subscription.request(0), log.push('onNext returns')),
        onError: () => log.push('onError'),
      }),
    );
    expect(log).toEqual(['onNext returns', 'onError']);
  });

  test('demand too large to count is unbounded', () => {
    const source = manual();
    source.source.subscribe(new TestSubscriber(2 ** 53));
    source.source.subscribe(new TestSubscriber(2 ** 40));
    expect(source.requests).toEqual([Infinity, 2 ** 40]);
  });

  test('nothing is emitted inside onSubscribe', () => {
    const log: unknown[] = [];
    just(1).subscribe(
      subscriberWith({ onSubscribe: (s) => (s.request(1), log.push('subscribed')), onNext: (x) => log.push(x) }),
    );
    expect(log).toEqual(['subscribed', 1]);
  });

  test.each(['onSubscribe', 'onNext'])('a throw from %s cancels, and is unhandled', (method) => {
    const onError = jest.fn();
    expect(range(0, Infinity).subscribe(subscriberWith({ [method]: raise, onError })).isDisposed).toBe(true);
    expect([takeUnhandled(), onError.mock.calls]).toEqual([[boom], []]);
  });

  test('a million requests from onNext keep the stack flat', () => {
    let [count, subscription] = [0, undefined as Subscription | undefined];
    range(0, 1e6).subscribe(
      subscriberWith({
        onSubscribe: (s) => (subscription = s).request(1),
        onNext: () => (count++, subscription!.request(1)),
      }),
    );
    expect(count).toBe(1e6);
  });
});

describe('the Disposable', () => {
  test.each(['dispose', 'unsubscribe', Symbol.dispose ?? Symbol.for('Symbol.dispose')])(
    '%p cancels, once',
    (method) => {
      const source = manual();
      const running = source.source.subscribe();
      expect(running.isDisposed).toBe(false);
      running[method]();
      running[method]();
      expect([running.isDisposed, source.teardowns]).toEqual([true, 1]);
    },
  );

  test.each(['dispose', 'complete'])('holds neither side after %s', async (how) => {
    const start = () => {
      const [source, observer] = [manual(), {}];
      const running = source.source.subscribe(observer);
      if (how === 'dispose') running.dispose();
      else source.complete();
      return { running, held: [new WeakRef(source), new WeakRef(observer)] };
    };
    const { running, held } = start();
    await collectGarbage();
    expect([running.isDisposed, ...held.map((ref) => ref.deref())]).toEqual([true, undefined, undefined]);
  });
});

describe('the signal option', () => {
  test('cancels a running synchronous source without a terminal signal', () => {
    const controller = new AbortController();
    const observer = { next: jest.fn((x) => x === 2 && controller.abort()), error: jest.fn(), complete: jest.fn() };
    range(0, Infinity).subscribe(observer, controller);
    expect(Object.values(observer).map(({ mock }) => mock.calls.length)).toEqual([3, 0, 0]);
  });

  test('starts no work once aborted', () => {
    const factory = jest.fn(never);
    expect(defer(factory).subscribe(undefined, { signal: AbortSignal.abort() }).isDisposed).toBe(true);
    expect(factory).not.toHaveBeenCalled();
  });

  test('leaves no listener behind', () => {
    const { signal } = new AbortController();
    const running = never().subscribe({}, { signal });
    just(1).subscribe({}, { signal });
    throwError(() => boom).subscribe({ error() {} }, { signal });
    expect(getEventListeners(signal, 'abort')).toHaveLength(1);
    running.dispose();
    expect(getEventListeners(signal, 'abort')).toHaveLength(0);
  });
});

test.each([
  ['subscriber', null, undefined],
  ['subscriber', 1, undefined],
  ['onSubscribe', { onNext() {} }, undefined],
  ['onNext', { onSubscribe() {} }, undefined],
  ['next', { next: 1 }, undefined],
  ['error', { error: 1 }, undefined],
  ['complete', { complete: 1 }, undefined],
  ['options', {}, () => {}],
  ['signal', {}, { signal: new AbortController() }],
])('a bad %s is refused by name', (name, target, options) => {
  expect(() => never().subscribe(wrong(target), wrong(options))).toThrow(`subscribe: ${name} must be`);
});

test('RxJS reads a Flowable and cancels it', () => {
  const source = manual();
  const next = jest.fn();
  const subscription = rxFrom(source.source as never).subscribe(next);
  source.next(1);
  subscription.unsubscribe();
  expect([next.mock.calls, source.teardowns]).toEqual([[[1]], 1]);
});

test('isFlowable knows nothing but Flowables', () => {
  const values = [never(), undefined, null, 1, [], { subscribe() {} }, rxFrom([])];
  expect(values.filter(isFlowable)).toEqual([values[0]]);
});
