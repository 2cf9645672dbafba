import {
  autoConnect,
  defer,
  hide,
  just,
  map,
  pipe,
  publish,
  PublishSubject,
  range,
  refCount,
  replay,
  setHooks,
  take,
  type ConnectableFlowable,
  type Disposable,
  type Flowable,
} from '../../../index.js';
import { TestScheduler, testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { takeUnhandled } from '../../support/reported.js';

const boom = new Error('boom');

describe.each<[string, (source: Flowable<any>) => ConnectableFlowable<any>]>([
  ['publish', publish()],
  ['replay', replay()],
])('%s', (name, connectable) => {
  test('runs the source once, on connect', () => {
    const source = manual();
    const shared = connectable(source.source);
    const both = [pipe(shared, testSubscribe()), pipe(shared, testSubscribe())];
    expect(source.subscriptions).toBe(0);
    const connection = shared.connect();
    expect(shared.connect()).toBe(connection);
    shared.reset();
    source.next(1);
    expect([source.subscriptions, connection.isDisposed]).toEqual([1, false]);
    source.complete();
    both.forEach((seen) => seen.assertResult(1));
    expect(connection.isDisposed).toBe(true);
  });

  test('keeps its end for late subscribers until it is reset, and can then be connected again', () => {
    let runs = 0;
    const shared = connectable(defer(() => just(++runs)));
    shared.subscribe();
    shared.connect();
    pipe(shared, testSubscribe()).assertResult(...(name === 'replay' ? [1] : []));
    shared.reset();
    const waiting = pipe(shared, testSubscribe()).assertNoValues().assertNotComplete();
    shared.connect();
    waiting.assertResult(2);
    shared.connect();
    pipe(shared, testSubscribe()).assertResult(3);
  });

  test('disposing cancels the source and starts afresh; an old handle cannot touch the new run', () => {
    const source = manual();
    const shared = connectable(source.source);
    const old = pipe(shared, testSubscribe(1));
    const first = shared.connect();
    source.next(1, 2);
    first.dispose();
    expect(source.active).toBe(0);
    const fresh = pipe(shared, testSubscribe());
    shared.connect();
    first.dispose();
    source.next(3);
    fresh.assertValues(3);
    old.assertValues(1).assertNotComplete();
  });

  test('onConnect can stop an endless synchronous source', () => {
    const shared = connectable(range(0, Number.MAX_SAFE_INTEGER));
    let connection: Disposable;
    const seen: number[] = [];
    shared.subscribe((value) => seen.push(value) === 3 && connection.dispose());
    shared.connect((given) => (connection = given));
    expect(seen).toEqual([0, 1, 2]);
  });

  test('what onConnect throws is reported, and the run goes on', () => {
    const shared = connectable(just(1));
    const seen = pipe(shared, testSubscribe());
    shared.connect(() => {
      throw boom;
    });
    seen.assertResult(1);
    expect(takeUnhandled()).toEqual([boom]);
  });

  test('stays connectable when the assembly hook replaces it', () => {
    setHooks({ onAssembly: (flow, operator) => (operator === name ? pipe(flow, map(String)) : flow) });
    pipe(connectable(just(1)), refCount(), testSubscribe()).assertResult('1');
  });
});

describe('publish', () => {
  test("goes at the slowest subscriber's pace, within its prefetch", () => {
    let read = 0;
    const shared = pipe(
      range(1, 100),
      map((x) => (read = x)),
      publish({ prefetch: 8 }),
    );
    const [slow, fast] = [pipe(shared, testSubscribe(2)), pipe(shared, testSubscribe())];
    shared.connect();
    fast.assertValues(1, 2);
    expect(read).toBe(8);
    slow.requestMore(1).assertValues(1, 2, 3).cancel();
    fast.assertValueCount(100).assertComplete();
  });

  test('a newcomer without demand holds the others', () => {
    const source = manual();
    const shared = pipe(source.source, publish());
    const early = pipe(shared, testSubscribe());
    shared.connect();
    source.next(1);
    const late = pipe(shared, testSubscribe(0));
    source.next(2);
    source.error(boom);
    early.assertValues(1).assertNoErrors();
    late.requestMore(1).assertFailure(boom, 2);
    early.assertFailure(boom, 1, 2);
  });
});

describe('replay', () => {
  test('reads as far as the fastest subscriber, whom a slow one does not hold up', () => {
    let read = 0;
    const shared = pipe(
      range(1, 100),
      map((x) => (read = x)),
      replay({ size: 2 }),
    );
    const [slow, fast] = [pipe(shared, testSubscribe(1)), pipe(shared, testSubscribe(5))];
    shared.connect();
    fast.assertValues(1, 2, 3, 4, 5);
    expect(read).toBe(5);
    pipe(shared, testSubscribe(3)).assertValues(4, 5, 6);
    slow.requestMore(6).assertValues(1, 2, 3, 4, 5, 6, 7);
    expect(read).toBe(7);
  });

  test('without limits it reads nothing until a subscriber asks', () => {
    const source = manual();
    const shared = pipe(source.source, replay());
    shared.connect();
    pipe(shared, testSubscribe(2));
    expect(source.requests).toEqual([2]);
  });

  test('with limits it follows a hot source before anyone subscribes', () => {
    const scheduler = new TestScheduler();
    const source = new PublishSubject<number>();
    const shared = pipe(source, replay({ maxAge: 10, scheduler }), autoConnect(0));
    for (const value of [1, 2, 3]) {
      scheduler.advanceTimeBy(5);
      source.onNext(value);
    }
    const seen = pipe(shared, testSubscribe(3));
    source.onNext(4);
    seen.assertValues(2, 3, 4);
  });

  test('an endless source rests once its subscribers have left', () => {
    const shared = pipe(range(0, Number.MAX_SAFE_INTEGER), hide(), replay({ size: 1 }), autoConnect());
    pipe(shared, take(3), testSubscribe()).assertResult(0, 1, 2);
    pipe(shared, take(2), testSubscribe()).assertResult(2, 3);
  });
});

describe('refCount', () => {
  test('connects at minSubscribers present together, and disconnects at none', () => {
    const source = manual();
    const shared = pipe(source.source, publish(), refCount({ minSubscribers: 2 }));
    shared.subscribe().dispose();
    const first = shared.subscribe();
    expect(source.subscriptions).toBe(0);
    const second = shared.subscribe();
    first.dispose();
    expect(source.active).toBe(1);
    second.dispose();
    expect([source.subscriptions, source.active]).toEqual([1, 0]);
  });

  test('a subscriber within the grace period keeps the run', () => {
    const [source, scheduler] = [manual(), new TestScheduler()];
    const shared = pipe(source.source, replay(), refCount({ gracePeriod: 100, scheduler }));
    const first = shared.subscribe();
    source.next(1);
    first.dispose();
    scheduler.advanceTimeBy(99);
    const second = pipe(shared, testSubscribe()).assertValues(1);
    expect(scheduler.pendingTasks).toBe(0);
    second.cancel();
    scheduler.advanceTimeBy(99);
    expect(source.active).toBe(1);
    scheduler.advanceTimeBy(1);
    expect(source.active).toBe(0);
    pipe(shared, testSubscribe()).assertNoValues();
    expect(source.subscriptions).toBe(2);
  });

  describe.each([
    ['publish', publish<number>()],
    ['replay', replay<number>()],
  ])('over %s', (_, connectable) => {
    test.each(['completes', 'fails'])('a run that %s in the grace period is over, timer and all', (how) => {
      const scheduler = new TestScheduler();
      const first = new PublishSubject<number>();
      const runs = [first, just(2)];
      const source = defer(() => runs.shift()!);
      const shared = pipe(source, connectable, refCount({ gracePeriod: 100, scheduler }));
      shared.subscribe().dispose();
      if (how === 'fails') first.onError(new Error('stale'));
      else first.onComplete();
      expect(scheduler.pendingTasks).toBe(0);
      pipe(shared, testSubscribe()).assertResult(2);
    });
  });

  test('a subscriber that overflows leaves the run to the others', () => {
    const source = new PublishSubject<number>();
    const shared = pipe(source, replay({ size: 1 }), refCount());
    let last = 0;
    shared.subscribe((value) => (last = value));
    const slow = pipe(shared, testSubscribe(0));
    for (let i = 0; i < 1_000_002; i++) source.onNext(i);
    slow.requestMore(Infinity).assertError(/^replay: more than/);
    source.onNext(-1);
    expect(last).toBe(-1);
  });

  test('takes a connectable from another copy of the package', async () => {
    let other!: typeof import('../../../index.js');
    await jest.isolateModulesAsync(async () => void (other = await import('../../../index.js')));
    expect(other.publish).not.toBe(publish);
    pipe(other.range(1, 3), other.publish(), refCount(), testSubscribe()).assertResult(1, 2, 3);
  });
});

test('autoConnect connects once, at its count, and stops only through onConnect', () => {
  const source = manual();
  const onConnect = jest.fn();
  const shared = pipe(source.source, publish(), autoConnect(2, { onConnect }));
  shared.subscribe().dispose();
  expect(source.subscriptions).toBe(0);
  shared.subscribe().dispose();
  expect(source.active).toBe(1);
  onConnect.mock.calls[0][0].dispose();
  shared.subscribe();
  expect([source.subscriptions, source.active]).toEqual([1, 0]);
});
