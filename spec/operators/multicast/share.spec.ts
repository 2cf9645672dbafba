import {
  cache,
  concat,
  defer,
  just,
  merge,
  multicast,
  pipe,
  PublishSubject,
  range,
  retry,
  share,
  shareReplay,
  take,
  throwError,
  type Flowable,
} from '../../../index.js';
import { testSubscribe, type TestSubscriber } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { Recorder } from '../../support/recorder.js';
import { wrong } from '../../support/scenario-row.js';

const boom = new Error('boom');
const endless = range(0, Number.MAX_SAFE_INTEGER);

describe.each<[string, (source: Flowable<any>) => Flowable<any>]>([
  ['share', share()],
  ['shareReplay', shareReplay({ size: 1 })],
])('%s', (_, sharing) => {
  test('disconnects at zero subscribers, and forgets', () => {
    const source = manual();
    const shared = sharing(source.source);
    const [a, b] = [shared.subscribe(), shared.subscribe()];
    source.next(1);
    a.dispose();
    expect([source.subscriptions, source.active]).toEqual([1, 1]);
    b.dispose();
    expect(source.active).toBe(0);
    pipe(shared, testSubscribe()).assertNoValues();
    expect(source.subscriptions).toBe(2);
  });

  test('resets before it delivers an error, so all who subscribe from there share one new run', () => {
    const source = manual();
    const shared = sharing(source.source);
    const again: TestSubscriber<unknown>[] = [];
    for (let i = 0; i < 3; i++) shared.subscribe({ error: () => again.push(pipe(shared, testSubscribe())) });
    source.next('lost');
    source.error(boom);
    source.next('new');
    expect([again.length, source.subscriptions, source.active]).toEqual([3, 2, 1]);
    again.forEach((seen) => seen.assertNoErrors().assertValues('new'));
  });

  test('retry after it starts a new run, 100,000 times on a flat stack', () => {
    let runs = 0;
    const flaky = defer(() => (++runs < 100_000 ? throwError(() => boom) : just(runs)));
    pipe(sharing(flaky), retry(), testSubscribe()).assertResult(100_000);
  });

  test('cancel reaches an endless synchronous source', () => {
    const shared = sharing(endless);
    const recorder: Recorder = new Recorder(Infinity, () => recorder.values.length === 3 && recorder.cancel());
    expect(recorder.attach(shared).values).toEqual([0, 1, 2]);
    pipe(shared, take(2), testSubscribe()).assertResult(0, 1);
  });

  test('a million rounds of request(1) from onNext keep the stack flat', () => {
    const recorder: Recorder = new Recorder(1, () => recorder.request(1));
    recorder.attach(sharing(range(0, 1_000_000)));
    expect([recorder.values.length, recorder.end]).toEqual([1_000_000, 'complete']);
  });
});

test('share runs again after completion; shareReplay keeps the result', () => {
  let runs = 0;
  const counter = defer(() => just(++runs));
  const [shared, kept] = [pipe(counter, share()), pipe(counter, shareReplay())];
  pipe(concat(shared, shared, kept, kept), testSubscribe()).assertResult(1, 2, 3, 3);
});

test('shareReplay keeps a completed run that its last subscriber left unread', () => {
  const source = manual();
  const shared = pipe(source.source, shareReplay());
  const [fast, slow] = [pipe(shared, testSubscribe()), pipe(shared, testSubscribe(0))];
  source.next(1);
  source.complete();
  slow.cancel();
  fast.assertResult(1);
  pipe(shared, testSubscribe()).assertResult(1);
});

describe('cache', () => {
  test('starts with its first subscriber, outlives it, and replays the error', () => {
    const source = manual();
    const cached = pipe(source.source, cache());
    expect(source.subscriptions).toBe(0);
    cached.subscribe().dispose();
    source.next(1, 2);
    source.error(boom);
    pipe(cached, testSubscribe(1)).assertNoErrors().requestMore(1).assertFailure(boom, 1, 2);
    expect(source.subscriptions).toBe(1);
  });

  test('has no limit on how far a subscriber lags', () => {
    const slow = pipe(range(0, 1_100_000), cache(), testSubscribe(1));
    slow.requestMore(Infinity).assertValueCount(1_100_000).assertComplete();
  });
});

describe('multicast', () => {
  test('subscribes to the source once for each subscriber', () => {
    const source = manual();
    const doubled = pipe(
      source.source,
      multicast((shared) => merge(shared, shared)),
    );
    const both = [pipe(doubled, testSubscribe()), pipe(doubled, testSubscribe())];
    source.next(1, 2);
    expect(source.subscriptions).toBe(2);
    both.forEach((seen) => seen.assertValues(1, 1, 2, 2));
  });

  test("cancels the source before the selector's stream ends", () => {
    const source = manual();
    const active: number[] = [];
    pipe(source.source, multicast(take(1))).subscribe({ complete: () => active.push(source.active) });
    source.next(1);
    expect(active).toEqual([0]);
    pipe(endless, multicast(take(2)), testSubscribe()).assertResult(0, 1);
  });

  test('does not start the source for a result that has already ended, or is no stream', () => {
    const source = manual();
    pipe(
      source.source,
      multicast(() => throwError(() => boom)),
      testSubscribe(),
    ).assertFailure(boom);
    pipe(
      source.source,
      multicast(() => wrong('text')),
      testSubscribe(),
    ).assertFailure(/^multicast: /);
    expect(source.subscriptions).toBe(0);
  });

  test('replays within the limits that it is given', () => {
    const twice = multicast((shared: Flowable<number>) => concat(shared, shared), { replay: { size: 2 } });
    pipe(range(1, 4), twice, testSubscribe()).assertResult(1, 2, 3, 4, 3, 4);
  });
});

test('shareReplay starts afresh after an error that a slow subscriber has yet to reach', () => {
  const first = new PublishSubject<number>();
  const runs = [first, just(9)];
  const shared = pipe(
    defer(() => runs.shift()!),
    shareReplay({ size: 1 }),
  );
  const slow = pipe(shared, testSubscribe(1));
  const fast = shared.subscribe();
  first.onNext(1);
  first.onNext(2);
  fast.dispose();
  const stale = new Error('stale');
  first.onError(stale);
  pipe(shared, testSubscribe()).assertResult(9);
  slow.requestMore(1).assertFailure(stale, 1, 2);
});
