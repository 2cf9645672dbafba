import { of } from 'rxjs';
import {
  AsyncSubject,
  BehaviorSubject,
  MissingBackpressureError,
  MulticastProcessor,
  pipe,
  PublishSubject,
  range,
  ReplaySubject,
  setHooks,
  take,
  UnicastSubject,
  type Subject,
} from '../../../index.js';
import { TestScheduler, testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { Recorder } from '../../support/recorder.js';
import { takeUndeliverable } from '../../support/reported.js';
import { wrong } from '../../support/scenario-row.js';

const boom = new Error('boom');
const push = <T>(subject: Subject<T>, ...values: T[]) => values.forEach((value) => subject.onNext(value));

test('a subject is an observer for RxJS', () => {
  const subject = new PublishSubject<number>();
  const seen = pipe(subject, testSubscribe());
  of(1, 2).subscribe(subject);
  seen.assertResult(1, 2);
});

test.each<[string, () => unknown]>([
  ['PublishSubject: overflow', () => new PublishSubject({ overflow: wrong('spill') })],
  ['BehaviorSubject: capacity', () => new BehaviorSubject(0, { capacity: -1 })],
  ['ReplaySubject: options', () => new ReplaySubject(wrong(1))],
  ['ReplaySubject: options', () => new ReplaySubject(wrong(new TestScheduler()))],
  ['ReplaySubject: size', () => new ReplaySubject({ size: 0 })],
  ['ReplaySubject: maxAge', () => new ReplaySubject({ maxAge: NaN })],
  ['AsyncSubject: onDrop', () => new AsyncSubject({ onDrop: wrong(1) })],
  ['UnicastSubject: onTerminate', () => new UnicastSubject({ onTerminate: wrong(1) })],
  ['MulticastProcessor: prefetch', () => new MulticastProcessor({ prefetch: 0 })],
  ['MulticastProcessor: refCount', () => new MulticastProcessor({ refCount: wrong(1) })],
])('%s is checked', (start, make) => expect(make).toThrow(`${start} must be`));

describe('BehaviorSubject', () => {
  test('starts each subscriber at the current value, which may be undefined', () => {
    const subject = new BehaviorSubject<number | undefined>(undefined);
    const early = pipe(subject, testSubscribe());
    push(subject, 1, 2);
    pipe(subject, testSubscribe(0)).assertNoValues().requestMore(1).assertValues(2);
    subject.onComplete();
    early.assertResult(undefined, 1, 2);
    pipe(subject, testSubscribe()).assertResult();
    expect(subject.value).toBe(2);
  });

  test('without an initial value it has none', () => {
    const subject = new BehaviorSubject();
    pipe(subject, testSubscribe()).assertNoValues();
    expect([subject.hasValue, subject.value]).toEqual([false, undefined]);
  });

  test('updates from a callback build on each other, and a subscriber from there sees them once', () => {
    const subject = new BehaviorSubject(0);
    const late = new Recorder();
    subject.subscribe((value) => {
      if (value !== 1) return;
      subject.next(subject.value + 1);
      subject.next(subject.value + 1);
      late.attach(subject);
    });
    subject.next(1);
    expect([subject.value, late.values]).toEqual([3, [1, 2, 3]]);
  });

  test('a push from the callback of the current value does not nest', () => {
    const subject = new BehaviorSubject(0);
    const recorder = new Recorder(Infinity, () => subject.value < 2 && subject.next(subject.value + 1));
    expect(recorder.attach(subject)).toMatchObject({ values: [0, 1, 2], faults: [] });
  });

  test("with 'latest' a slow subscriber skips to the current value", () => {
    const subject = new BehaviorSubject(0, { overflow: 'latest' });
    const slow = pipe(subject, testSubscribe(1));
    push(subject, 1, 2, 3);
    slow.requestMore(5).assertValues(0, 3);
  });
});

describe('ReplaySubject', () => {
  test('replays the newest items, then the error', () => {
    const subject = new ReplaySubject<number>({ size: 2 });
    expect([subject.hasValue, subject.value]).toEqual([false, undefined]);
    for (let i = 1; i <= 1000; i++) subject.onNext(i);
    subject.onError(boom);
    pipe(subject, testSubscribe(1)).assertNoErrors().requestMore(1).assertFailure(boom, 999, 1000);
    expect([subject.hasValue, subject.value]).toEqual([true, 1000]);
  });

  test.each(['option', 'hook'])('items expire at maxAge, on the clock of the %s, with no timer', (how) => {
    const scheduler = new TestScheduler();
    if (how === 'hook') setHooks({ scheduler });
    const subject = new ReplaySubject<string>({ maxAge: 100, scheduler: how === 'hook' ? undefined : scheduler });
    const slow = pipe(subject, testSubscribe(0));
    subject.onNext('a');
    scheduler.advanceTimeTo(50);
    subject.onNext('b');
    subject.onComplete();
    expect(scheduler.pendingTasks).toBe(0);
    scheduler.advanceTimeTo(99);
    pipe(subject, testSubscribe()).assertResult('a', 'b');
    scheduler.advanceTimeTo(100);
    pipe(subject, testSubscribe()).assertResult('b');
    scheduler.advanceTimeTo(150);
    expect(subject.hasValue).toBe(false);
    pipe(subject, testSubscribe(0)).assertResult();
    slow.requestMore(2).assertResult('a', 'b');
  });

  test('fake timers drive the default clock', () => {
    jest.useFakeTimers();
    try {
      const subject = new ReplaySubject<string>({ maxAge: 100 });
      subject.onNext('old');
      jest.advanceTimersByTime(100);
      subject.onNext('new');
      pipe(subject, testSubscribe()).assertValues('new');
    } finally {
      jest.useRealTimers();
    }
  });

  test('the overflow options count only evicted items', () => {
    const subject = new ReplaySubject<number>({ size: 2, capacity: 1 });
    const [slow, slower] = [pipe(subject, testSubscribe(1)), pipe(subject, testSubscribe(0))];
    range(1, 4).subscribe(subject);
    slow.requestMore(9).assertResult(1, 2, 3, 4);
    slower.requestMore(9).assertFailure(MissingBackpressureError, 1);
  });

  test('a subscriber may lag any distance within the buffer, and catches up on a flat stack', () => {
    const subject = new ReplaySubject<number>();
    const slow: Recorder = new Recorder(0, () => slow.request(1)).attach(subject);
    range(0, 1_100_000).subscribe(subject);
    slow.request(1);
    expect([slow.values.length, slow.end]).toEqual([1_100_000, 'complete']);
  });
});

describe('AsyncSubject', () => {
  test('gives its last item on completion, under demand, to late subscribers too', () => {
    const subject = new AsyncSubject<number>();
    const early = pipe(subject, testSubscribe(0));
    push(subject, 1, 2);
    expect([subject.hasValue, subject.value]).toEqual([false, undefined]);
    subject.onComplete();
    subject.onNext(3);
    early.assertNoValues().requestMore(1).assertResult(2);
    pipe(subject, testSubscribe()).assertResult(2);
    expect([subject.hasValue, subject.value]).toEqual([true, 2]);
  });

  test('gives only the error, or only completion', () => {
    const [failing, empty] = [new AsyncSubject<number>(), new AsyncSubject<number>()];
    const seen = pipe(failing, testSubscribe());
    failing.onNext(1);
    failing.onError(boom);
    empty.onComplete();
    seen.assertFailure(boom);
    pipe(empty, testSubscribe(0)).assertResult();
  });
});

describe('UnicastSubject', () => {
  const refusal = (error: any) => error.code === 'ERR_ALREADY_SUBSCRIBED' && /^UnicastSubject: /.test(error.message);

  test('keeps early items and the error for its subscriber', () => {
    const subject = new UnicastSubject<number>();
    push(subject, 1, 2);
    subject.onError(boom);
    expect(subject.hasError).toBe(true);
    pipe(subject, testSubscribe(1)).assertValues(1).assertNoErrors().requestMore(1).assertFailure(boom, 1, 2);
  });

  test('refuses a second subscriber through onError, even after the first has left', () => {
    const subject = new UnicastSubject<number>();
    expect(subject.hasSubscribers).toBe(false);
    const first = pipe(subject, testSubscribe());
    pipe(subject, testSubscribe()).assertFailure(refusal);
    subject.onNext(1);
    expect(subject.hasSubscribers).toBe(true);
    first.assertValues(1).cancel();
    expect(subject.hasSubscribers).toBe(false);
    pipe(subject, testSubscribe()).assertFailure(refusal);
  });

  test('the overflow options hold before there is a subscriber', () => {
    const subject = new UnicastSubject<number>({ overflow: 'latest', capacity: 2 });
    range(1, 5).subscribe(subject);
    pipe(subject, testSubscribe()).assertResult(4, 5);
  });

  test('onTerminate runs once, and an error after cancel is reported', () => {
    const onTerminate = jest.fn();
    const subject = new UnicastSubject({ onTerminate });
    subject.subscribe().dispose();
    expect(onTerminate).toHaveBeenCalledTimes(1);
    subject.onError(boom);
    expect(onTerminate).toHaveBeenCalledTimes(1);
    expect(takeUndeliverable()).toEqual([boom]);
  });
});

describe('MulticastProcessor', () => {
  test("goes at the slowest subscriber's pace, and asks its source for no more than the prefetch", () => {
    const source = manual<number>();
    const processor = new MulticastProcessor<number>({ prefetch: 4 });
    const [slow, fast] = [pipe(processor, testSubscribe(1)), pipe(processor, testSubscribe())];
    source.source.subscribe(processor);
    source.next(1, 2, 3, 4, 5, 6);
    fast.assertValues(1);
    expect(source.requests).toEqual([4]);
    slow.requestMore(2).assertValues(1, 2, 3);
    expect(source.requests).toEqual([4, 3]);
    slow.cancel();
    fast.assertValues(1, 2, 3, 4, 5, 6);
  });

  test('holds items, and the error behind them, while it has no subscriber', () => {
    const processor = new MulticastProcessor<number>();
    push(processor, 1, 2);
    processor.onError(boom);
    pipe(processor, take(1), testSubscribe()).assertResult(1);
    pipe(processor, testSubscribe()).assertFailure(boom, 2);
    pipe(processor, testSubscribe(0)).assertFailure(boom);
  });

  test('offer refuses at the prefetch, from inside a callback too', () => {
    const processor = new MulticastProcessor<number>({ prefetch: 2 });
    expect([1, 2, 3].map((x) => processor.offer(x))).toEqual([true, true, false]);
    const accepted: boolean[] = [];
    const seen: Recorder = new Recorder(Infinity, () => {
      if (seen.values.length === 1) accepted.push(processor.offer(4), processor.offer(5));
    });
    seen.attach(processor);
    processor.onComplete();
    expect([...accepted, processor.offer(6)]).toEqual([true, false, false]);
    expect(seen).toMatchObject({ values: [1, 2, 4], end: 'complete', faults: [] });
  });

  test('pushes beyond the prefetch follow the overflow options', () => {
    const processor = new MulticastProcessor<number>({ prefetch: 2, overflow: 'error' });
    push(processor, 1, 2, 3);
    pipe(processor, testSubscribe()).assertFailure(MissingBackpressureError, 1, 2);
    expect(processor.hasError).toBe(true);
  });

  test('takes one source, and with refCount lets it go with the last subscriber', () => {
    const [source, other] = [manual(), manual()];
    const processor = new MulticastProcessor({ refCount: true });
    source.source.subscribe(processor);
    other.source.subscribe(processor);
    const [a, b] = [processor.subscribe(), processor.subscribe()];
    a.dispose();
    expect([source.active, other.active]).toEqual([1, 0]);
    b.dispose();
    expect([source.active, processor.hasCompleted]).toEqual([0, true]);
    pipe(processor, testSubscribe()).assertResult();
  });

  test('a million rounds of feedback keep the stack flat', () => {
    const processor = new MulticastProcessor<number>();
    let last = 0;
    processor.subscribe((value) => (last = value) < 1_000_000 && processor.onNext(value + 1));
    processor.onNext(1);
    expect(last).toBe(1_000_000);
  });
});
