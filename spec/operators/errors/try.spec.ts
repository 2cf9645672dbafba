import {
  doOnNextTry,
  filterTry,
  just,
  mapTry,
  pipe,
  range,
  type FailureHandler,
  type Flowable,
} from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { takeUndeliverable } from '../../support/reported.js';
import { wrong } from '../../support/scenario-row.js';

type Try = (callback: (x: number) => number, handler: FailureHandler) => (source: Flowable<number>) => Flowable<number>;

/** Passes its argument on, after throwing it `times` times if it is even. */
function stubborn(times: number) {
  const failures: Record<number, number> = {};
  return (x: number) => {
    if (x % 2 === 0 && (failures[x] = (failures[x] ?? 0) + 1) <= times) throw x;
    return x;
  };
}

describe.each<[string, Try]>([
  ['mapTry', mapTry],
  ['filterTry', filterTry],
  ['doOnNextTry', doOnNextTry],
])('%s', (name, operator) => {
  const run = (handler: FailureHandler, times = 2, demand = Infinity) =>
    pipe(range(1, 5), operator(stubborn(times), handler), testSubscribe(demand));

  test('takes each action', () => {
    run('stop').assertResult(1);
    run('error').assertFailure(2, 1);
    run('skip', 2, 3).assertResult(1, 3, 5);
    run('retry').assertResult(1, 2, 3, 4, 5);
  });

  test('a function gets the error, and the failures of this item', () => {
    const handler = jest.fn((_error: unknown, attempt: number) => (attempt < 2 ? 'retry' : 'skip'));
    run(handler).assertResult(1, 3, 5);
    expect(handler.mock.calls).toEqual([
      [2, 1],
      [2, 2],
      [4, 1],
      [4, 2],
    ]);
  });

  test.each(['stop', 'error'] as const)('%s cancels the source', (action) => {
    const input = manual();
    pipe(input.source, operator(stubborn(1), action), testSubscribe());
    input.next(2);
    expect(input.teardowns).toBe(1);
  });

  test('a result that is no action fails the stream by name', () => {
    run(() => wrong(undefined)).assertFailure(new RegExp(`^${name}: the result of handler must be one of`), 1);
  });

  test('an error of the source is not handled', () => {
    const input = manual();
    const probe = pipe(input.source, operator(stubborn(0), 'skip'), testSubscribe());
    input.error('boom');
    probe.assertFailure('boom');
  });

  test('a cancel ends endless retries, and a throw after it is reported', () => {
    const controller = new AbortController();
    let calls = 0;
    const callback = () => {
      if (++calls === 100_000) controller.abort();
      throw calls;
    };
    pipe(just(1), operator(callback, 'retry')).subscribe({}, controller);
    expect(takeUndeliverable()).toEqual([100_000]);
  });
});

test('a retry keeps the index, and a skipped item uses one', () => {
  const check = stubborn(2);
  const handler = (error: unknown) => (error === 2 ? 'retry' : 'skip');
  pipe(
    range(1, 5),
    mapTry((x, i) => `${check(x)}@${i}`, handler),
    testSubscribe(),
  ).assertResult('1@0', '2@1', '3@2', '5@4');
});
