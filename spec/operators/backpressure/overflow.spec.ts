import {
  concatMap,
  count,
  hide,
  just,
  MissingBackpressureError,
  onBackpressureBuffer,
  onBackpressureDrop,
  onBackpressureLatest,
  onBackpressureReduce,
  pipe,
  range,
  rebatchRequests,
  type Flowable,
} from '../../../index.js';
import { TestSubscriber, testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';

type Build = (callback: (x: number) => void) => (source: Flowable<number>) => Flowable<number>;

/** Given 1 to 6 and demand for one: the items kept for later, and those that the callback gets. */
const POLICIES: [string, Build, number[], number[]][] = [
  [
    'dropOldest',
    (onOverflow) => onBackpressureBuffer({ capacity: 3, strategy: 'dropOldest', onOverflow }),
    [4, 5, 6],
    [2, 3],
  ],
  [
    'dropLatest',
    (onOverflow) => onBackpressureBuffer({ capacity: 3, strategy: 'dropLatest', onOverflow }),
    [2, 3, 6],
    [4, 5],
  ],
  ['onBackpressureDrop', onBackpressureDrop, [], [2, 3, 4, 5, 6]],
  ['onBackpressureLatest', onBackpressureLatest, [6], [2, 3, 4, 5]],
  ['onBackpressureReduce', (callback) => onBackpressureReduce((sum, x) => (callback(x), sum + x)), [20], [3, 4, 5, 6]],
];

describe.each(POLICIES)('%s', (name, build, kept, handled) => {
  test.each(['complete', 'error'] as const)('keeps what it should, and %s waits behind that', (end) => {
    const input = manual<number>();
    const seen: number[] = [];
    const probe = pipe(
      input.source,
      build((x) => seen.push(x)),
      testSubscribe(1),
    );
    input.next(1, 2, 3, 4, 5, 6);
    input[end]('boom');
    expect([input.requests, seen, probe.values, probe.isDone]).toEqual([[Infinity], handled, [1], kept.length === 0]);
    probe.requestMore(9);
    if (end === 'error') probe.assertFailure('boom', 1, ...kept);
    else probe.assertResult(1, ...kept);
  });

  test('gives the same result to a consumer that offers fusion', () => {
    const flow = pipe(
      range(1, 6),
      build(() => {}),
      concatMap((x) => just(x), { prefetch: 1 }),
    );
    const probe = pipe(flow, testSubscribe(0)).requestMore(Infinity).assertComplete();
    const hidden = pipe(
      range(1, 6),
      build(() => {}),
      hide(),
      concatMap((x) => just(x), { prefetch: 1 }),
    );
    probe.assertValues(...pipe(hidden, testSubscribe(0)).requestMore(Infinity).values);
  });

  test('a callback that throws cancels the source, and fails the stream after what was kept', () => {
    const input = manual<number>();
    const probe = pipe(
      input.source,
      build(() => {
        throw 'full';
      }),
      testSubscribe(0),
    );
    input.next(1, 2, 3, 4);
    expect(input.teardowns).toBe(1);
    probe.requestMore(9).assertValueCount(kept.length).assertError('full');
  });

  test('a cancel from the callback stops an endless source', () => {
    const probe = new TestSubscriber<number>(0);
    const callback = jest.fn(() => void probe.cancel());
    pipe(range(0, Infinity), build(callback)).subscribe(probe);
    expect(callback).toHaveBeenCalledTimes(1);
  });

  test('a request from the callback loses and repeats nothing', () => {
    const probe = new TestSubscriber<number>(0);
    let dropped = 0;
    const callback = (x: number) => {
      dropped += x;
      probe.requestMore(1);
    };
    pipe(range(1, 100), build(callback)).subscribe(probe);
    const emitted = probe
      .requestMore(Infinity)
      .assertComplete()
      .values.reduce((a, b) => a + b);
    expect(emitted + (name === 'onBackpressureReduce' ? 0 : dropped)).toBe(5050);
  });
});

describe('onBackpressureBuffer', () => {
  test('when full it cancels the source, delivers the buffer and then fails by name', () => {
    const onOverflow = jest.fn();
    const probe = pipe(range(1, Infinity), onBackpressureBuffer({ capacity: 2, onOverflow }), testSubscribe(1));
    probe.assertValues(1).assertNoErrors().requestMore(2).assertFailure(MissingBackpressureError, 1, 2, 3);
    probe.assertError(/^onBackpressureBuffer: more than 2 items/);
    expect(onOverflow.mock.calls).toEqual([[4]]);
  });

  test('has no limit by default', () => {
    const probe = pipe(range(0, 1_100_000), onBackpressureBuffer(), testSubscribe(0));
    probe.requestMore(Infinity).assertValueCount(1_100_000).assertComplete();
  });

  test.each([1, 8, 9, 24, 25])('dropLatest finds the newest of %d items', (capacity) => {
    const probe = pipe(range(0, 100), onBackpressureBuffer({ capacity, strategy: 'dropLatest' }), testSubscribe(0));
    probe.requestMore(Infinity).assertResult(...Array(capacity - 1).keys(), 99);
  });
});

test('onBackpressureReduce starts afresh after each request', () => {
  const input = manual<string>();
  const probe = pipe(
    input.source,
    onBackpressureReduce((a, b) => a + b),
    testSubscribe(0),
  );
  input.next('a', 'b');
  probe.requestMore(2);
  input.next('c', 'd', 'e');
  probe.requestMore(1).assertValues('ab', 'c', 'de');
});

test('a requested item that is pushed from onNext is not dropped', () => {
  const input = manual<number>();
  const seen: number[] = [];
  pipe(input.source, onBackpressureDrop()).subscribe((x) => seen.push(x) < 3 && input.next(x + 1));
  input.next(1);
  expect(seen).toEqual([1, 2, 3]);
});

describe('rebatchRequests', () => {
  test('cuts unbounded demand into batches', () => {
    const input = manual<number>();
    pipe(input.source, rebatchRequests(8), testSubscribe());
    input.next(...Array(13).keys());
    expect(input.requests).toEqual([8, 6, 6]);
  });

  test('gathers single requests into batches', () => {
    const input = manual<number>();
    const probe = pipe(input.source, rebatchRequests(4), testSubscribe(0));
    input.next(1, 2, 3, 4);
    probe.requestMore(1).requestMore(1);
    expect(input.requests).toEqual([4]);
    probe.requestMore(1).assertValues(1, 2, 3);
    expect(input.requests).toEqual([4, 3]);
  });

  test('a million batches of one keep the stack flat', () => {
    pipe(range(0, 1_000_000), hide(), rebatchRequests(1), count(), testSubscribe()).assertResult(1_000_000);
  });
});
