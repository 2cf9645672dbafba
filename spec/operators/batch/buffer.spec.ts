import {
  buffer,
  bufferCount,
  bufferTime,
  bufferToggle,
  bufferWhen,
  empty,
  interval,
  just,
  map,
  never,
  pipe,
  range,
  take,
  timer,
} from '../../../index.js';
import { TestScheduler, testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { chunks } from './rows.js';

const boom = new Error('boom');

describe('bufferCount', () => {
  test.each([
    [3, 3, [6, 3]],
    [3, 1, [4, 1]],
    [2, 5, [7, 5]],
  ])('of %i, every %i, asks for just what it needs', (size, skip, requests) => {
    const probe = manual();
    pipe(probe.source, bufferCount(size, skip), testSubscribe(0)).requestMore(2).requestMore(1);
    expect(probe.requests).toEqual(requests);
  });

  test.each([
    [1, 1],
    [1500, 1500],
    [1500, 700],
    [Infinity, Infinity],
    [Infinity, 1000],
    [2, Infinity],
  ])('of %d, every %d, matches slices of an array', (size, skip) => {
    const seen = pipe(range(0, 3100), bufferCount(size, skip), testSubscribe(1)).requestMore(5000);
    expect(seen.assertComplete().values).toEqual(chunks(size, skip)([...Array(3100).keys()]));
  });

  test('a subscriber may change an array that overlaps the next', () => {
    pipe(
      range(1, 3),
      bufferCount(2, 1),
      map((items) => items.splice(0)),
      testSubscribe(),
    ).assertResult([1, 2], [2, 3], [3]);
  });
});

describe('bufferTime', () => {
  function timed(options: Parameters<typeof bufferTime>[1], demand = Infinity) {
    const scheduler = new TestScheduler();
    const probe = manual<number>();
    return {
      scheduler,
      probe,
      seen: pipe(probe.source, bufferTime(10, { ...options, scheduler }), testSubscribe(demand)),
    };
  }

  test.each([
    [false, [[1], [2]]],
    [true, [[1], [], [2], []]],
  ])('with emitEmpty %s', (emitEmpty, expected) => {
    const { scheduler, probe, seen } = timed({ emitEmpty });
    probe.next(1);
    scheduler.advanceTimeTo(25);
    probe.next(2);
    scheduler.advanceTimeTo(35);
    probe.complete();
    seen.assertResult(...expected);
  });

  test.each([
    [
      10,
      8,
      [
        [0, 1, 2],
        [2, 3, 4],
        [4, 5],
      ],
    ],
    [3, 8, [[0], [2], [4]]],
  ])('spans of %i that start every %i', (span, shift, expected) => {
    const scheduler = new TestScheduler();
    const items = pipe(interval(4, { scheduler, initialDelay: 1 }), take(6));
    const seen = pipe(items, bufferTime(span, { shift, scheduler }), testSubscribe());
    scheduler.advanceTimeTo(100);
    expect(seen.assertComplete().values).toEqual(expected);
  });

  test('a full array does not move the clock', () => {
    const { scheduler, probe, seen } = timed({ maxSize: 2 });
    scheduler.advanceTimeTo(7);
    probe.next(1, 2, 3);
    seen.assertValuesAndClear([1, 2]);
    scheduler.advanceTimeTo(10);
    seen.assertValues([3]);
  });

  test('with maxSize, a due array is held and the source is slowed', () => {
    const { scheduler, probe, seen } = timed({ maxSize: 3 }, 0);
    probe.next(1);
    scheduler.advanceTimeTo(10);
    probe.next(2, 3, 4, 5, 6, 7);
    scheduler.advanceTimeTo(1000);
    expect(probe.requests).toEqual([3]);
    seen.requestMore(1).assertValuesAndClear([1]);
    expect(probe.requests).toEqual([3]);
    seen.requestMore(1).assertValuesAndClear([2, 3]);
    expect(probe.requests).toEqual([3, 3]);
    seen.requestMore(1).assertValues([4, 5, 6]);
  });

  test('empty arrays that wait do not keep the source from being read', () => {
    const { scheduler, probe, seen } = timed({ maxSize: 1, emitEmpty: true }, 0);
    probe.next(1);
    scheduler.advanceTimeTo(50);
    seen.requestMore(1).assertValues([1]);
    expect(probe.requests).toEqual([1, 1]);
  });

  test('with maxSize, an endless source is read as the arrays are', () => {
    let read = 0;
    const source = pipe(
      range(0, Infinity),
      map(() => read++),
    );
    pipe(source, bufferTime(10, { maxSize: 100, scheduler: new TestScheduler() }), testSubscribe(2)).assertValueCount(
      2,
    );
    expect(read).toBe(300);
  });
});

describe('buffer', () => {
  test('cuts at each signal, and ends with the boundary', () => {
    const [probe, boundary] = [manual(), manual()];
    const seen = pipe(probe.source, buffer(boundary.source), testSubscribe());
    probe.next(1, 2);
    boundary.next(0, 0);
    probe.next(3);
    boundary.complete();
    seen.assertResult([1, 2], [], [3]);
    expect(probe.active).toBe(0);
  });

  test('an error of the boundary comes after the closed arrays, and discards the open one', () => {
    const [probe, boundary] = [manual(), manual()];
    const seen = pipe(probe.source, buffer(boundary.source), testSubscribe(0));
    probe.next(1);
    boundary.next(0);
    probe.next(2);
    boundary.error(boom);
    seen.requestMore(5).assertFailure(boom, [1]);
  });

  test('an item pushed while an array is emitted goes into the next', () => {
    const [probe, boundary] = [manual(), manual()];
    const seen = pipe(
      probe.source,
      buffer(boundary.source),
      map((items) => (probe.next(items.length), items)),
      testSubscribe(),
    );
    boundary.next(0, 0);
    seen.assertValues([], [0]);
  });

  test('cancel reaches an endless synchronous boundary', () => {
    pipe(never(), buffer(range(0, Infinity)), take(2), testSubscribe()).assertResult([], []);
  });
});

describe('bufferWhen', () => {
  test('subscribes to one closing stream at a time', () => {
    const [probe, closing] = [manual(), manual()];
    const seen = pipe(
      probe.source,
      bufferWhen(() => closing.source),
      testSubscribe(),
    );
    probe.next(1);
    closing.next(0);
    probe.next(2);
    closing.complete();
    seen.assertValues([1], [2]).cancel();
    expect([closing.subscriptions, closing.active]).toEqual([3, 0]);
  });

  test.each([empty, () => range(0, Infinity)])('a closing stream that signals at once does not spin', (closing) => {
    pipe(just(1, 2), bufferWhen(closing), testSubscribe()).assertResult([], [1], [2]);
  });

  test('a result that is no stream fails by name', () => {
    const { errors } = pipe(
      never(),
      bufferWhen(() => 5 as never),
      testSubscribe(),
    );
    expect(String(errors[0])).toMatch(/bufferWhen: the callback's result/);
  });
});

test('bufferToggle closes arrays in any order, and ends when no more can open', () => {
  const scheduler = new TestScheduler();
  const [probe, openings] = [manual(), manual<number>()];
  const seen = pipe(
    probe.source,
    bufferToggle(openings.source, (ms) => timer(ms, { scheduler })),
    testSubscribe(),
  );
  probe.next('lost');
  openings.next(20);
  probe.next('a');
  openings.next(5);
  openings.complete();
  probe.next('b');
  scheduler.advanceTimeTo(10);
  probe.next('c');
  scheduler.advanceTimeTo(20);
  seen.assertResult(['b'], ['a', 'b', 'c']);
  expect(probe.active).toBe(0);
});
