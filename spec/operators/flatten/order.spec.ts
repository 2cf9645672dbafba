import {
  concat,
  concatAll,
  concatMap,
  concatMapEager,
  concatMapLatest,
  create,
  exhaustMap,
  flatMap,
  just,
  map,
  mergeAll,
  never,
  pipe,
  range,
  switchAll,
  switchMap,
  throwError,
  type Flowable,
} from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { wrong } from '../../support/scenario-row.js';

/** Feeds hand-driven inner streams a, b and c to an operator. */
function drive(operator: (source: Flowable<any>) => Flowable<unknown>, demand = Infinity) {
  const [outer, a, b, c] = [manual(), manual(), manual(), manual()];
  return { outer, a, b, c, subscriber: pipe(outer.source, operator, testSubscribe(demand)) };
}

const sourceOf = (inner: { source: Flowable<unknown> }) => inner.source;
const unwrapped = (operator) => (source) => operator(pipe(source, map(sourceOf)));

describe.each([
  ['flatMap', flatMap(sourceOf)],
  ['mergeAll', unwrapped(mergeAll())],
])('%s', (_, operator) => {
  test('keeps the order of arrival while it waits for demand', () => {
    const { outer, a, b, subscriber } = drive(operator, 0);
    outer.next(a, b);
    b.next(1);
    a.next(2);
    b.next(3);
    subscriber.requestMore(2).assertValues(1, 2).requestMore(1).assertValues(1, 2, 3);
  });
});

describe.each([
  ['concatMap', concatMap(sourceOf)],
  ['concatAll', unwrapped(concatAll())],
])('%s', (_, operator) => {
  test('reads nothing ahead, and carries demand to the next stream', () => {
    const { outer, a, b, subscriber } = drive(operator, 0);
    outer.next(a, b);
    expect(outer.requests).toEqual([]);
    subscriber.requestMore(3);
    a.next(1);
    expect([outer.requests, b.subscriptions]).toEqual([[1], 0]);
    a.complete();
    expect([outer.requests, a.requests, b.requests]).toEqual([[1, 1], [3], [2]]);
  });
});

describe('concatMap', () => {
  test('reads ahead by its prefetch', () => {
    expect(drive(concatMap(sourceOf, { prefetch: 4 }), 0).outer.requests).toEqual([4]);
  });

  test('tears a stream down before it starts the next', () => {
    const log: string[] = [];
    const inner = (name: string) =>
      create((emitter) => {
        log.push(`start ${name}`);
        emitter.onComplete();
        return () => void log.push(`stop ${name}`);
      });
    pipe(just('a', 'b'), concatMap(inner), testSubscribe()).assertResult();
    expect(log).toEqual(['start a', 'stop a', 'start b', 'stop b']);
  });
});

describe.each([
  ['switchMap', switchMap(sourceOf)],
  ['switchAll', unwrapped(switchAll())],
])('%s', (_, operator) => {
  test('cancels the stream before, and hands its demand on', () => {
    const { outer, a, b, subscriber } = drive(operator, 3);
    outer.next(a);
    a.next(1);
    outer.next(b);
    b.next(2);
    subscriber.assertValues(1, 2);
    expect([outer.requests, a.active, b.requests]).toEqual([[Infinity], 0, [2]]);
  });

  test('switches on an item that comes from inside onNext', () => {
    const outer = manual();
    const seen: unknown[] = [];
    operator(outer.source).subscribe((value) => {
      if (value === 1) outer.next({ source: just('x') });
      seen.push(value);
    });
    outer.next({ source: never() });
    const inner = manual();
    outer.next(inner);
    inner.next(1, 2);
    expect(seen).toEqual([1, 'x']);
  });
});

describe('concatMapEager', () => {
  test('holds the items of later streams until their turn', () => {
    const { outer, a, b, c, subscriber } = drive(concatMapEager(sourceOf));
    outer.next(a, b, c);
    outer.complete();
    c.next('c');
    b.next('b');
    b.complete();
    a.next('a');
    subscriber.assertValues('a');
    a.complete();
    subscriber.assertValues('a', 'b', 'c').assertNotComplete();
    c.complete();
    subscriber.assertComplete();
  });

  test('a stream that starts in a freed slot emits its items before its error', () => {
    const { outer, a, b, subscriber } = drive(concatMapEager(sourceOf, 1));
    outer.next(
      a,
      {
        source: concat(
          [1, 2],
          throwError(() => 'boom'),
        ),
      },
      b,
    );
    a.complete();
    subscriber.assertFailure('boom', 1, 2);
    expect(b.subscriptions).toBe(0);
  });

  test('passes over any number of empty streams without demand', () => {
    pipe(
      range(0, 100_000),
      concatMapEager(() => [], 1),
      testSubscribe(0),
    ).assertResult();
  });
});

describe('exhaustMap', () => {
  test('drops items while a stream runs, and does not count them', () => {
    const mapper = jest.fn((inner, _index) => sourceOf(inner));
    const { outer, a, b, c } = drive(exhaustMap(mapper), 2);
    outer.next(a, b);
    a.next(1);
    a.complete();
    outer.next(c);
    expect(mapper.mock.calls).toEqual([
      [a, 0],
      [c, 1],
    ]);
    expect([outer.requests, c.requests]).toEqual([[Infinity], [1]]);
  });
});

describe('concatMapLatest', () => {
  test('finishes the running stream, then runs only the newest, even after the source completes', () => {
    const { outer, a, b, c, subscriber } = drive(concatMapLatest(sourceOf));
    outer.next(a, b, c);
    outer.complete();
    a.next(1);
    expect(c.subscriptions).toBe(0);
    a.complete();
    c.next(2);
    c.complete();
    subscriber.assertResult(1, 2);
    expect(b.subscriptions).toBe(0);
  });
});

describe.each(Object.entries({ mergeAll, concatAll, switchAll }))('%s', (name, flatten) => {
  test.each([5, 'abc'])('blames the item %p', (item) => {
    pipe(just(wrong(item)), flatten(), testSubscribe()).assertFailure(new RegExp(`^${name}: each item must be`));
  });

  test('takes delayErrors', () => {
    pipe(
      just(
        throwError(() => 'boom'),
        [1],
      ),
      flatten({ delayErrors: true }),
      testSubscribe(),
    ).assertFailure('boom', 1);
  });
});

test('mergeAll takes a concurrency', () => {
  const inner = manual();
  pipe(just(inner.source, inner.source, inner.source), mergeAll(2), testSubscribe());
  expect(inner.active).toBe(2);
});
