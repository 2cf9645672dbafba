import {
  concatMap,
  concatMapEager,
  count,
  filter,
  flatMap,
  groupBy,
  just,
  map,
  MissingBackpressureError,
  pipe,
  range,
  skip,
  switchMap,
  take,
  timer,
  toList,
  type Flowable,
  type GroupedFlowable,
} from '../../../index.js';
import { TestScheduler, testSubscribe } from '../../../src/testing/index.js';
import { collectGarbage } from '../../support/garbage.js';
import { manual } from '../../support/manual.js';

const boom = new Error('boom');
const same = <T>(value: T) => value;
const initial = (word: string) => word[0];
const listed = flatMap((group: Flowable<unknown>) => pipe(group, toList()));
const flatteners = {
  concatMap: concatMap((group: Flowable<number>) => group),
  flatMap: flatMap((group: Flowable<number>) => group, 2),
};

describe.each(Object.entries(flatteners))('into %s, with more keys than concurrency', (_, flatten) => {
  test('finishes with every item', () => {
    pipe(
      range(0, 1_000_000),
      groupBy((n) => n % 500),
      flatten,
      count(),
      testSubscribe(),
    ).assertResult(1_000_000);
  });

  test('fails at the limit when the source is endless', () => {
    const seen = pipe(
      range(0, Infinity),
      groupBy((n) => n % 500),
      flatten,
      count(),
      testSubscribe(),
    );
    expect(String(seen.assertFailure(MissingBackpressureError).errors[0])).toMatch(/groupBy: more than 1000000 /);
  });
});

test('keys are compared as in a Map', () => {
  const keys = pipe(
    just(NaN, undefined, NaN, null, undefined, 0, -0, '0', 0.5, 1024),
    groupBy(same),
    map((group) => group.key),
  );
  pipe(keys, testSubscribe()).assertResult(NaN, undefined, null, 0, '0', 0.5, 1024);
});

test('slow groups slow the source', () => {
  let read = 0;
  const groups = pipe(
    range(0, Infinity),
    groupBy(() => read++ % 2),
  );
  pipe(groups, flatMap(same), testSubscribe(10)).requestMore(5000).assertValueCount(5010);
  expect(read).toBeLessThan(6000);
});

test('a subscribed group that waits for another does not stall it', () => {
  pipe(
    range(0, 4000),
    groupBy((n) => n % 2),
    concatMapEager(same),
    count(),
    testSubscribe(),
  ).assertResult(4000);
});

test('a group that is passed over fails alone at the limit', () => {
  const groups: GroupedFlowable<boolean, number>[] = [];
  pipe(
    range(0, 1_100_000),
    groupBy((n) => n % 100 === 0),
    filter((group) => (groups.push(group), group.key)),
    flatMap(same),
    count(),
    testSubscribe(),
  ).assertResult(11_000);
  expect(groups).toHaveLength(2);
  pipe(groups[1], testSubscribe()).assertValueCount(1_000_000).assertError(MissingBackpressureError);
});

test('a group that nobody can subscribe to any more lets go of its items', async () => {
  const probe = manual<object>();
  const seen = pipe(
    probe.source,
    groupBy(() => 'key'),
    count(),
    testSubscribe(),
  );
  const item = new WeakRef({});
  probe.next(item.deref()!);
  for (let round = 0; round < 3; round++) await collectGarbage();
  expect(item.deref()).toBeUndefined();
  probe.next({});
  probe.complete();
  seen.assertResult(1);
});

test('a cancelled group opens again at its next item', () => {
  const firstTwo = flatMap((group: Flowable<number>) => pipe(group, take(2), toList()));
  pipe(
    range(1, 5),
    groupBy(() => 0),
    firstTwo,
    testSubscribe(),
  ).assertResult([1, 2], [3, 4], [5]);
});

test('after a cancel, the source runs for the subscribed groups alone', () => {
  const probe = manual<string>();
  const seen = pipe(
    probe.source,
    groupBy(initial),
    take(1),
    flatMap((group) => pipe(group, take(2))),
    testSubscribe(),
  );
  probe.next('a1', 'b1', 'a2');
  seen.assertResult('a1', 'a2');
  expect(probe.active).toBe(0);
});

test('maxGroups completes the least recently used group', () => {
  const words = just('a1', 'b1', 'a2', 'c1', 'b2', 'c2');
  pipe(words, groupBy(initial, { maxGroups: 2 }), listed, testSubscribe()).assertResult(
    ['b1'],
    ['a1', 'a2'],
    ['c1', 'c2'],
    ['b2'],
  );
});

describe('duration', () => {
  test('can read the group, to end it when it goes quiet', () => {
    const scheduler = new TestScheduler();
    const probe = manual<string>();
    const quiet = (group: Flowable<string>) =>
      pipe(
        group,
        switchMap(() => timer(10, { scheduler })),
      );
    const seen = pipe(probe.source, groupBy(initial, { duration: quiet }), listed, testSubscribe());
    probe.next('a1', 'b1');
    scheduler.advanceTimeBy(6);
    probe.next('a2');
    scheduler.advanceTimeBy(6);
    probe.next('b2');
    scheduler.advanceTimeBy(6);
    seen.assertValues(['b1'], ['a1', 'a2']).cancel();
    expect([probe.active, scheduler.pendingTasks]).toEqual([0, 0]);
  });

  test('ends a group after the item that triggers it', () => {
    pipe(
      range(1, 3),
      groupBy(() => 0, { duration: (group) => pipe(group, skip(1)) }),
      listed,
      testSubscribe(),
    ).assertResult([1, 2], [3]);
    pipe(
      range(1, 2),
      groupBy(() => 0, { duration: () => just(0) }),
      listed,
      testSubscribe(),
    ).assertResult([1], [2]);
  });

  test('fails everything with its error', () => {
    const [probe, duration] = [manual<string>(), manual()];
    const seen = pipe(probe.source, groupBy(initial, { duration: () => duration.source }), testSubscribe());
    probe.next('a1');
    duration.error(boom);
    pipe(seen.assertError(boom).values[0], testSubscribe()).assertFailure(boom, 'a1');
    expect(probe.active).toBe(0);
  });
});

describe('overflow', () => {
  const stalled = (options: Parameters<typeof groupBy<number, number>>[1]) =>
    pipe(
      range(1, 5),
      groupBy((_: number) => 0, options),
      map((group) => pipe(group, testSubscribe(0))),
      testSubscribe(),
    );

  test('of a subscribed group fails it and the whole stream', () => {
    const seen = stalled({ capacity: 2 }).assertError(MissingBackpressureError);
    seen.values[0].requestMore(9).assertFailure(MissingBackpressureError, 1, 2);
  });

  test('can drop instead', () => {
    const dropped: number[] = [];
    const seen = stalled({ overflow: 'latest', capacity: 2, onDrop: (n) => dropped.push(n) }).assertComplete();
    seen.values[0].requestMore(9).assertResult(4, 5);
    expect(dropped).toEqual([1, 2, 3]);
  });

  test('fails with what onDrop throws', () => {
    const onDrop = () => {
      throw boom;
    };
    stalled({ overflow: 'drop', onDrop }).assertError(boom);
  });
});
