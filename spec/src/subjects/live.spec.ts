import {
  BehaviorSubject,
  MissingBackpressureError,
  observeOn,
  pipe,
  PublishSubject,
  range,
  ReplaySubject,
  take,
  type OverflowOptions,
  type Subject,
} from '../../../index.js';
import { TestScheduler, testSubscribe } from '../../../src/testing/index.js';
import { Recorder } from '../../support/recorder.js';
import { takeUndeliverable } from '../../support/reported.js';

const MILLION = 1_000_000;
const boom = new Error('boom');

describe.each<[string, () => Subject<any>]>([
  ['PublishSubject', () => new PublishSubject()],
  ['BehaviorSubject', () => new BehaviorSubject()],
  ['ReplaySubject', () => new ReplaySubject()],
  ['ReplaySubject of one', () => new ReplaySubject({ size: 1 })],
])('%s', (_, make) => {
  test('a slow subscriber holds up nobody, and gets its items before the error', () => {
    const subject = make();
    const slow = pipe(subject, testSubscribe(1));
    const fast = pipe(subject, testSubscribe());
    [1, undefined, null].forEach((value) => subject.onNext(value));
    subject.onError(boom);
    fast.assertFailure(boom, 1, undefined, null);
    slow.assertValues(1).assertNoErrors().requestMore(2).assertFailure(boom, 1, undefined, null);
  });

  test('reports its state', () => {
    const state = (s: Subject<any>) => [s.hasSubscribers, s.hasCompleted, s.hasError];
    const [completing, failing] = [make(), make()];
    const subscription = completing.subscribe();
    expect(state(completing)).toEqual([true, false, false]);
    subscription.dispose();
    expect(state(completing)).toEqual([false, false, false]);
    completing.subscribe();
    completing.complete();
    expect(state(completing)).toEqual([false, true, false]);
    failing.error(undefined);
    expect(state(failing)).toEqual([false, false, true]);
    pipe(failing, testSubscribe(0)).assertFailure(undefined);
  });

  test('after the end it ignores items, reports errors and cancels new sources', () => {
    const subject = make();
    subject.onComplete();
    subject.onNext(1);
    subject.onError(boom);
    const subscription = { request: jest.fn(), cancel: jest.fn() };
    subject.onSubscribe(subscription);
    pipe(subject, testSubscribe()).assertResult();
    expect(takeUndeliverable()).toEqual([boom]);
    expect([subscription.request.mock.calls, subscription.cancel.mock.calls]).toEqual([[], [[]]]);
  });

  test.each([Infinity, 10])('signals pushed from a callback reach everyone in one order (demand %d)', (demand) => {
    const subject = make();
    const first: Recorder = new Recorder(demand, () => {
      if (first.values.length > 1) return;
      subject.next(2);
      subject.next(3);
      subject.complete();
      subject.next(4);
    }).attach(subject);
    const second = new Recorder(demand).attach(subject);
    subject.next(1);
    for (const recorder of [first, second]) {
      expect(recorder).toMatchObject({ values: [1, 2, 3], end: 'complete', faults: [] });
    }
  });

  test('an item pushed from onSubscribe comes after it', () => {
    const subject = make();
    const log: unknown[] = [];
    subject.subscribe({
      onSubscribe(subscription) {
        subscription.request(Infinity);
        subject.onNext('item');
        log.push('subscribed');
      },
      onNext: (value) => log.push(value),
      onError() {},
      onComplete() {},
    });
    expect(log).toEqual(['subscribed', 'item']);
  });

  test('a million rounds of feedback keep the stack flat', () => {
    const subject = make();
    let last = 0;
    subject.subscribe((value) => (last = value) < MILLION && subject.onNext(value + 1));
    subject.onNext(1);
    expect(last).toBe(MILLION);
  });

  test('subscribers that leave during an item do not disturb those that stay', () => {
    const subject = make();
    const crowd: Recorder[] = [];
    new Recorder(Infinity, () => crowd.forEach((recorder, i) => i % 10 > 0 && recorder.cancel())).attach(subject);
    for (let i = 0; i < 100; i++) crowd.push(new Recorder(i % 20 ? Infinity : 5).attach(subject));
    subject.onNext(1);
    subject.onNext(2);
    expect(crowd.map(({ values }) => values)).toEqual(crowd.map((_, i) => (i % 10 > 0 ? [] : [1, 2])));
  });

  test('a subscriber that throws fails alone', () => {
    const subject = make();
    const error = jest.fn();
    subject.subscribe({
      next() {
        throw boom;
      },
      error,
    });
    const other = pipe(subject, testSubscribe());
    range(1, 2).subscribe(subject);
    other.assertResult(1, 2);
    expect(error.mock.calls).toEqual([[boom]]);
  });

  test('a fused consumer with unbounded demand gets every item', () => {
    const subject = make();
    const scheduler = new TestScheduler();
    const seen = pipe(subject, observeOn(scheduler, { prefetch: Infinity }), testSubscribe());
    range(1, 3).subscribe(subject);
    scheduler.triggerActions();
    seen.assertResult(1, 2, 3);
  });
});

describe('PublishSubject', () => {
  test('one who joins during an item, in the place of one who left, starts with the next', () => {
    const subject = new PublishSubject<number>();
    const late = new Recorder();
    pipe(subject, take(1)).subscribe(() => {
      leaver.cancel();
      late.attach(subject);
    });
    subject.subscribe();
    const leaver = new Recorder().attach(subject);
    range(1, 2).subscribe(subject);
    expect([leaver.values, late.values]).toEqual([[], [2]]);
  });

  test('merges several sources', () => {
    const [subject, a, b] = [new PublishSubject(), new PublishSubject(), new PublishSubject()];
    const seen = pipe(subject, testSubscribe());
    a.subscribe(subject);
    b.subscribe(subject);
    b.next('b');
    a.next('a');
    seen.assertValues('b', 'a');
  });

  test('holds a million items for a subscriber, delivers them, and then fails it by name', () => {
    const subject = new PublishSubject<number>();
    const slow = pipe(subject, testSubscribe(0));
    for (let i = 0; i < MILLION; i++) subject.onNext(i);
    expect(subject.hasSubscribers).toBe(true);
    subject.onNext(MILLION);
    expect([subject.hasSubscribers, subject.hasError]).toEqual([false, false]);
    slow.requestMore(Infinity).assertValueCount(MILLION).assertError(MissingBackpressureError);
    slow.assertError(/^PublishSubject: more than 1000000 items/);
  });

  test.each<[OverflowOptions<number>, number[], number[], boolean]>([
    [{ overflow: 'drop' }, [1], [2, 3, 4], false],
    [{ overflow: 'latest' }, [1, 4], [2, 3], false],
    [{ overflow: 'error' }, [1], [2], true],
    [{ capacity: 2 }, [1, 2, 3], [4], true],
  ])('applies %j to each subscriber alone', (options, kept, dropped, fails) => {
    const onDrop = jest.fn();
    const subject = new PublishSubject<number>({ ...options, onDrop });
    const slow = pipe(subject, testSubscribe(1));
    const fast = pipe(subject, testSubscribe());
    range(1, 4).subscribe(subject);
    fast.assertResult(1, 2, 3, 4);
    slow.requestMore(9);
    if (fails) slow.assertFailure(MissingBackpressureError, ...kept);
    else slow.assertResult(...kept);
    expect(onDrop.mock.calls.flat()).toEqual(dropped);
  });

  // With a list that is copied or searched, this would run for minutes.
  test.each(['oldest', 'newest'])('200,000 subscribers join, and leave %s first', (order) => {
    const subject = new PublishSubject<void>();
    let calls = 0;
    const subscriptions = Array.from({ length: 200_000 }, () => subject.subscribe(() => calls++));
    if (order === 'newest') subscriptions.reverse();
    subscriptions.slice(1).forEach((subscription) => subscription.dispose());
    for (let i = 0; i < 200_000; i++) subject.onNext();
    expect(calls).toBe(200_000);
  });
});
