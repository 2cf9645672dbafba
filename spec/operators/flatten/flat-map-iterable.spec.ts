import { concat, flatMapIterable, just, pipe, range, takeWhile, throwError } from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { takeUndeliverable } from '../../support/reported.js';
import { wrong } from '../../support/scenario-row.js';

describe('flatMapIterable', () => {
  test('reads nothing ahead, and goes unbounded when its subscriber does', () => {
    const outer = manual();
    const subscriber = pipe(
      outer.source,
      flatMapIterable((x) => [x, x]),
      testSubscribe(0),
    );
    outer.next(1, 2, 3);
    expect(outer.requests).toEqual([]);
    subscriber.requestMore(2).assertValues(1, 1);
    expect(outer.requests).toEqual([1]);
    subscriber.requestMore(1).requestMore(Infinity).assertValues(1, 1, 2, 2, 3, 3);
    expect(outer.requests).toEqual([1, 1, Infinity]);
  });

  test('completes on exact demand', () => {
    pipe(
      just(1, 2),
      flatMapIterable((x) => new Set([x, -x])),
      testSubscribe(4),
    ).assertResult(1, -1, 2, -2);
  });

  test("the source's error waits behind the current iterable, and a cancel reports it", () => {
    const flow = pipe(
      concat(
        [1],
        throwError(() => 'boom'),
      ),
      flatMapIterable((x) => [x, x]),
    );
    pipe(flow, testSubscribe(1)).assertNoErrors().requestMore(1).assertFailure('boom', 1, 1);
    pipe(flow, testSubscribe(1)).cancel();
    expect(takeUndeliverable()).toEqual(['boom']);
  });

  describe.each([Infinity, 1e9])('under a demand of %d', (demand) => {
    test('a cancel closes an endless iterator once', () => {
      const log: unknown[] = [];
      function* endless() {
        try {
          for (let i = 0; ; i++) yield log.push(i);
        } finally {
          log.push('closed');
        }
      }
      // Unlike take, takeWhile leaves the demand as it is.
      const firstOnly = takeWhile((logged: number) => logged < 2);
      pipe(range(0, Infinity), flatMapIterable(endless), firstOnly, testSubscribe(demand)).assertResult(1);
      expect(log).toEqual([0, 1, 'closed']);
    });

    test.each([undefined, null, 5, 'abc', just(1), Promise.resolve([1])])(
      'refuses result %#, which is no iterable or a string',
      (result) => {
        pipe(
          just(1),
          flatMapIterable(() => wrong(result)),
          testSubscribe(demand),
        ).assertFailure(/^flatMapIterable: the callback's result must be an iterable/);
      },
    );

    test('passes over a million empty arrays on a flat stack', () => {
      pipe(
        range(0, 1e6),
        flatMapIterable(() => []),
        testSubscribe(demand),
      ).assertResult();
    });
  });
});
