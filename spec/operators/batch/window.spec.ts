import {
  concatMap,
  count,
  filter,
  flatMap,
  map,
  pipe,
  range,
  take,
  toList,
  window,
  windowCount,
  windowTime,
  type Flowable,
} from '../../../index.js';
import { TestScheduler, testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';

const boom = new Error('boom');
const listed = <T>(inner: Flowable<T>) => pipe(inner, toList());

test('a window keeps its items for a late subscriber, and refuses a second', () => {
  const { values } = pipe(range(1, 3), windowCount(2), testSubscribe()).assertComplete();
  pipe(values[1], testSubscribe()).assertResult(3);
  pipe(values[0], testSubscribe()).assertResult(1, 2);
  expect(pipe(values[0], testSubscribe()).errors).toMatchObject([{ code: 'ERR_ALREADY_SUBSCRIBED' }]);
});

test('an error reaches the open window and the stream of windows', () => {
  const probe = manual();
  const seen = pipe(probe.source, windowCount(2), testSubscribe());
  probe.next(1, 2, 3);
  probe.error(boom);
  pipe(seen.assertError(boom).values[0], testSubscribe()).assertResult(1, 2);
  pipe(seen.values[1], testSubscribe()).assertFailure(boom, 3);
});

test('windows that are ignored or cancelled early do not stall the source', () => {
  const windows = pipe(range(0, 4000), windowCount(1000));
  pipe(windows, count(), testSubscribe()).assertResult(4);
  pipe(
    windows,
    concatMap((inner) => pipe(inner, take(1))),
    testSubscribe(),
  ).assertResult(0, 1000, 2000, 3000);
  pipe(
    windows,
    filter((_, i) => i === 3),
    concatMap((inner) => pipe(inner, count())),
    testSubscribe(),
  ).assertResult(1000);
});

test.each([3, 1e9])('a slow subscriber of windows of %i slows the source', (size) => {
  for (const flatten of [
    concatMap((inner: Flowable<number>) => inner),
    flatMap((inner: Flowable<number>) => inner, 2),
  ]) {
    let read = 0;
    const source = pipe(
      range(0, Infinity),
      map(() => read++),
    );
    pipe(source, windowCount(size), flatten, testSubscribe(1)).requestMore(999).assertValueCount(1000);
    expect(read).toBeLessThan(1600);
  }
});

describe('after a cancel', () => {
  test('the source runs until the subscribed window ends', () => {
    const probe = manual();
    const seen = pipe(
      probe.source,
      windowCount(3),
      take(1),
      flatMap((inner) => inner),
      testSubscribe(),
    );
    probe.next(1, 2);
    expect(probe.active).toBe(1);
    probe.next(3);
    seen.assertResult(1, 2, 3);
    expect(probe.active).toBe(0);
  });

  test('concatMap still gets the whole of the last window taken', () => {
    const sizes = concatMap((inner: Flowable<number>) => pipe(inner, count()));
    pipe(range(0, Infinity), windowCount(1000), take(2), sizes, testSubscribe()).assertResult(1000, 1000);
  });

  test('a window without a subscriber does not keep the source, and says that it was cut short', () => {
    const scheduler = new TestScheduler();
    const probe = manual();
    const seen = pipe(probe.source, windowTime(10, { scheduler }), testSubscribe());
    probe.next(1);
    seen.cancel();
    expect([probe.active, scheduler.pendingTasks]).toEqual([0, 0]);
    expect(pipe(seen.values[0], testSubscribe())).toMatchObject({ values: [1], errors: [{ code: 'ERR_ABANDONED' }] });
  });

  test('the same holds for a window that was taken from inside a request', async () => {
    const probe = manual();
    const seen = pipe(probe.source, windowCount(5), take(1), testSubscribe(0));
    probe.next(1);
    seen.requestMore(1).assertValueCount(1);
    await Promise.resolve();
    expect(probe.active).toBe(0);
  });
});

test('timed windows that wait for demand get the items of their own time', () => {
  const scheduler = new TestScheduler();
  const probe = manual();
  const seen = pipe(probe.source, windowTime(10, { scheduler }), concatMap(listed), testSubscribe(0));
  for (const item of [1, 2, 3]) {
    probe.next(item);
    scheduler.advanceTimeBy(10);
  }
  seen.requestMore(3).assertValues([1], [2], [3]);
});

test('an item pushed while a window closes goes into the next', () => {
  const [probe, boundary] = [manual(), manual()];
  const echo = map((items: unknown[]) => (probe.next(items.length), items));
  const seen = pipe(probe.source, window(boundary.source), flatMap(listed), echo, testSubscribe());
  boundary.next(0, 0);
  seen.assertValues([], [0]);
});
