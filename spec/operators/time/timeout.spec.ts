import {
  concat,
  create,
  defer,
  empty,
  filter,
  interval,
  just,
  never,
  onBackpressureBuffer,
  pipe,
  PublishSubject,
  range,
  take,
  timeout,
  timer,
} from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { Timeline } from './timeline.js';

let t: Timeline;
beforeEach(() => void (t = new Timeline()));

test.each([
  ['9:a 18:b 27:|', '9:a 18:b 27:|'],
  ['11:a', '10:#TimeoutError'],
  ['9:a 20:b', '9:a 19:#TimeoutError'],
  ['9:a 20:|', '9:a 19:#TimeoutError'],
  ['9:a 12:#', '9:a 12:#boom'],
])('a limit of 10 on %s gives %s', (source, expected) => {
  expect(t.run(pipe(t.source(source), timeout(10, t.o)))).toBe(expected);
});

test('the error has a code, and says which limit ran out', () => {
  const input = manual();
  const options = { ...t.o, first: 50 };
  const probes = [never(), input.source].map((source) => pipe(source, timeout(10, options), testSubscribe()));
  input.next('a');
  t.scheduler.advanceTimeBy(50);
  expect(probes.map((probe) => probe.errors[0])).toMatchObject([
    { code: 'ERR_TIMEOUT', message: 'timeout: the first item did not come within 50 ms' },
    { code: 'ERR_TIMEOUT', message: 'timeout: the next item did not come within 10 ms' },
  ]);
  expect(input.teardowns).toBe(1);
});

test('`first` is a time or a stream, and applies to the first item alone', () => {
  const source = t.source('30:a 35:b 60:c');
  expect(t.run(pipe(source, timeout(10, { ...t.o, first: 50 })))).toBe('30:a 35:b 45:#TimeoutError');
  expect(t.run(pipe(source, timeout(10, { ...t.o, first: t.source('33:x') })))).toBe('30:a 35:b 45:#TimeoutError');
  expect(t.run(pipe(source, timeout(99, { ...t.o, first: t.source('20:|') })))).toBe('20:#TimeoutError');
  expect(t.run(pipe(source, timeout(Infinity, { ...t.o, first: 31 })))).toBe('30:a 35:b 60:c');
});

test('with a function, each item sets the next limit, and the first has none', () => {
  const byValue = timeout((ms: string) => timer(Number(ms), t.o), t.o);
  expect(t.run(pipe(t.source('500:20 515:5 530:x'), byValue))).toBe('500:20 515:5 520:#TimeoutError');
  expect(
    t.run(
      pipe(
        t.source('1:a'),
        timeout(() => t.source('3:#')),
      ),
    ),
  ).toBe('1:a 4:#boom');
});

test('the fallback gets the demand that is left, and has no limit', () => {
  const flow = pipe(t.source('1:a'), timeout(10, { ...t.o, fallback: t.source('50:x 100:y 101:|') }));
  expect(t.run(flow, { 0: 2, 500: 1 })).toBe('1:a 61:x 500:y 500:|');
});

test('the source is torn down before the fallback starts', () => {
  const events: string[] = [];
  const source = create(() => () => events.push('teardown'));
  t.run(pipe(source, timeout(10, { ...t.o, fallback: defer(() => just(events.push('fallback'))) })));
  expect(events).toEqual(['teardown', 'fallback']);
});

test('a first limit that is already over skips the source', () => {
  const input = manual();
  pipe(input.source, timeout(10, { first: empty(), fallback: ['x'] }), testSubscribe()).assertResult('x');
  expect(input.subscriptions).toBe(0);
});

test('a limit that runs out at once stops an endless synchronous source', () => {
  const limit = (x: number) => (x < 2 ? never() : empty());
  pipe(range(0, Infinity), timeout(limit, { fallback: [9] }), testSubscribe()).assertResult(0, 1, 2, 9);
});

test('items that come in time share a timer', () => {
  const scheduler = t.watched();
  t.run(pipe(interval(1, t.o), take(5000), timeout(1000, { scheduler })));
  expect(scheduler.timers).toBe(6);
});

test('time spent in the subscriber does not count', () => {
  const errors: unknown[] = [];
  pipe(just(1, 2), timeout(10, t.o)).subscribe({
    next: () => t.scheduler.advanceTimeBy(50),
    error: (e) => errors.push(e),
  });
  expect([t.scheduler.now(), errors]).toEqual([100, []]);
});

test('the clock runs without demand, unless a buffer follows', () => {
  const guarded = pipe(range(1, 2), timeout(10, t.o));
  expect(t.run(guarded, { 0: 1, 50: 1 })).toBe('0:1 10:#TimeoutError');
  expect(t.run(pipe(guarded, onBackpressureBuffer()), { 0: 1, 50: 1 })).toBe('0:1 50:2 50:|');
});

describe.each([
  ['milliseconds', () => timeout(10, { ...t.o, whileRequested: true })],
  ['streams', () => timeout(() => timer(10, t.o), { ...t.o, first: timer(10, t.o), whileRequested: true })],
])('whileRequested, with limits as %s', (_, limited) => {
  const wait = (ms: number) => t.o.scheduler.advanceTimeBy(ms);
  const expectExpiryIn10 = (subscriber: { errors: readonly unknown[] }) => {
    wait(9);
    expect(subscriber.errors).toEqual([]);
    wait(1);
    expect(subscriber.errors).toMatchObject([{ code: 'ERR_TIMEOUT' }]);
  };

  test('starts the clock at the first request, and not again at the second', () => {
    const subscriber = pipe(never(), limited(), testSubscribe(0));
    wait(100);
    subscriber.requestMore(1);
    wait(9);
    subscriber.requestMore(1).assertNoErrors();
    wait(1);
    expect(subscriber.errors).toMatchObject([{ code: 'ERR_TIMEOUT' }]);
  });

  test('stops the clock when the demand is met', () => {
    const subscriber = pipe(concat([1, 2, 3], never()), limited(), testSubscribe(2));
    wait(100);
    subscriber.requestMore(1);
    wait(100);
    expectExpiryIn10(subscriber.requestMore(1).assertValues(1, 2, 3));
  });

  test('keeps the clock running past an item that a filter drops', () => {
    expectExpiryIn10(
      pipe(
        concat([1], never()),
        limited(),
        filter(() => false),
        testSubscribe(1),
      ),
    );
  });

  test('does not count demand that events have already met', () => {
    const events = new PublishSubject<number>();
    const subscriber = pipe(events, limited(), testSubscribe(0));
    events.next(1);
    events.next(2);
    subscriber.requestMore(2);
    wait(100);
    expectExpiryIn10(subscriber.requestMore(1).assertValues(1, 2));
  });
});
