import fc from 'fast-check';
import {
  bufferCount,
  bufferTime,
  bufferToggle,
  concat,
  concatMap,
  doOnDiscard,
  doOnNext,
  flatMap,
  hide,
  interval,
  map,
  mapAsync,
  pipe,
  PublishSubject,
  range,
  throwError,
  timer,
  type Operator,
} from '../../../index.js';
import { TestScheduler, testSubscribe } from '../../../src/testing/index.js';
import { holds } from '../../properties/run.js';
import { turns } from '../../support/turns.js';

type Make = (scheduler: TestScheduler, flushOnError: boolean) => Operator<number, number[]>;

function start(make: Make, flushOnError: boolean, demand: number) {
  const scheduler = new TestScheduler();
  const source = new PublishSubject<number>();
  const [accepted, discarded]: [number[], (number | number[])[]] = [[], []];
  const subscriber = pipe(
    source,
    doOnNext((x) => accepted.push(x)),
    make(scheduler, flushOnError),
    doOnDiscard((item) => discarded.push(item as number)),
    testSubscribe(demand),
  );
  return { scheduler, source, subscriber, accepted, discarded };
}

describe.each<[string, Make, number[][], number[]]>([
  [
    'bufferCount',
    (_, flushOnError) => bufferCount(3, { flushOnError }),
    [
      [1, 2, 3],
      [4, 5],
    ],
    [4, 5],
  ],
  [
    'bufferCount that overlaps',
    (_, flushOnError) => bufferCount(4, 2, { flushOnError }),
    [[1, 2, 3, 4], [3, 4, 5], [5]],
    [5],
  ],
  [
    'bufferTime',
    (scheduler, flushOnError) => bufferTime(9, { maxSize: 3, scheduler, flushOnError }),
    [
      [1, 2, 3],
      [4, 5],
    ],
    [4, 5],
  ],
])('after five items and an error, %s', (_, make, flushed, lost) => {
  const fail = (flushOnError: boolean, demand: number) => {
    const run = start(make, flushOnError, demand);
    for (const x of [1, 2, 3, 4, 5]) run.source.next(x);
    run.source.error('boom');
    return run;
  };

  test('discards the items that are in no array yet, one by one', () => {
    const { subscriber, discarded } = fail(false, Infinity);
    expect([subscriber.values, subscriber.errors, discarded]).toEqual([[flushed[0]], ['boom'], lost]);
  });

  test('with flushOnError, holds the error until the open arrays are requested', () => {
    const { subscriber, discarded } = fail(true, 1);
    subscriber.assertNoErrors().requestMore(9);
    expect([subscriber.values, subscriber.errors, discarded]).toEqual([flushed, ['boom'], []]);
  });

  test('with flushOnError, a subscriber need not ask for the error', () => {
    const { subscriber } = fail(true, flushed.length);
    expect([subscriber.values, subscriber.errors]).toEqual([flushed, ['boom']]);
  });

  const save = async (batch: number[]) => batch;
  test.each<[string, Operator<number[], number[]>]>([
    ['concatMap', concatMap(save)],
    ['flatMap of one at a time', flatMap(save, 1)],
    ['mapAsync', mapAsync(save)],
    ['mapAsync that settles', mapAsync(save, { concurrency: 4, settle: true })],
  ])('with flushOnError, lets %s finish the last array', async (_, saving) => {
    const subject = new PublishSubject<number>();
    const cold = concat(
      range(1, 5),
      throwError(() => 'boom'),
    );
    const subscribers = [subject, cold, pipe(cold, hide())].map((source) =>
      pipe(
        source,
        make(new TestScheduler(), true),
        map((batch) => batch),
        saving,
        testSubscribe(),
      ),
    );
    for (const x of [1, 2, 3, 4, 5]) subject.next(x);
    subject.error('boom');
    await turns();
    for (const { values, errors } of subscribers) expect([values, errors]).toEqual([flushed, ['boom']]);
  });
});

test('an item is discarded by itself just when it is in no array, and then once', () => {
  const makes = fc.constantFrom<Make>(
    (_, flushOnError) => bufferCount(3, { flushOnError }),
    (_, flushOnError) => bufferCount(4, 1, { flushOnError }),
    (scheduler, flushOnError) => bufferTime(5, { scheduler, flushOnError }),
    (scheduler, flushOnError) => bufferTime(5, { scheduler, flushOnError, maxSize: 2 }),
    (scheduler, flushOnError) => bufferTime(7, { scheduler, flushOnError, shift: 2 }),
    (scheduler) =>
      bufferToggle(interval(2, { scheduler, initialDelay: 0 }), (n) => timer(n % 3 ? 2 : 9, { scheduler })),
  );
  const gaps = fc.array(fc.nat(3), { maxLength: 12 });
  const ends = fc.constantFrom('cancel', 'error', 'complete');
  return holds(
    fc.asyncProperty(makes, fc.boolean(), fc.nat(6), gaps, ends, async (make, flush, demand, gaps, end) => {
      const { scheduler, source, subscriber, accepted, discarded } = start(make, flush, demand);
      gaps.forEach((gap, x) => {
        scheduler.advanceTimeBy(gap);
        source.next(x);
      });
      if (end === 'error') source.error('boom');
      if (end === 'complete') source.complete();
      subscriber.cancel();
      const inArrays = [...subscriber.values, ...discarded.filter(Array.isArray)].flat();
      expect(discarded.filter((item) => !Array.isArray(item))).toEqual(accepted.filter((x) => !inArrays.includes(x)));
    }),
    300,
  );
});

test('a cancel in the middle of a synchronous run discards what bufferCount has collected', () => {
  const stop = new AbortController();
  const discarded: unknown[] = [];
  pipe(
    range(0, 100),
    doOnNext((x) => x === 47 && stop.abort()),
    bufferCount(5),
    doOnDiscard((x) => discarded.push(x)),
  ).subscribe({}, { signal: stop.signal });
  expect(discarded.slice(0, 2)).toEqual([45, 46]);
});
