import { just, merge, mergeDelayError, mergeWith, pipe, range, throwError, type Flowable } from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';

describe.each<[string, (first: Flowable<unknown>, ...rest: Flowable<unknown>[]) => Flowable<unknown>]>([
  ['merge', merge],
  ['mergeWith', (first, ...rest) => pipe(first, mergeWith(...rest))],
])('%s', (_, merged) => {
  test('subscribes to all its inputs, however many', () => {
    const input = manual();
    const subscriber = pipe(merged(input.source, ...Array.from({ length: 999 }, () => input.source)), testSubscribe(0));
    expect(input.active).toBe(1000);
    expect(new Set(input.requests)).toEqual(new Set([128]));
    subscriber.cancel();
    expect(input.teardowns).toBe(1000);
  });

  test('emits in order of arrival, and completes with the last input', () => {
    const [a, b] = [manual(), manual()];
    const subscriber = pipe(merged(a.source, b.source), testSubscribe());
    b.next(1);
    a.next(2);
    a.complete();
    b.next(3);
    subscriber.assertNotComplete();
    b.complete();
    subscriber.assertResult(1, 2, 3);
  });

  test('an endless input does not starve another under bounded demand', () => {
    expect(pipe(merged(range(0, Infinity), just('other')), testSubscribe(0)).requestMore(200).values).toContain(
      'other',
    );
  });

  test('an error cancels the other inputs', () => {
    const other = manual();
    pipe(
      merged(
        other.source,
        throwError(() => 'boom'),
      ),
      testSubscribe(),
    ).assertFailure('boom');
    expect(other.teardowns).toBe(1);
  });
});

test('merge completes with no inputs', () => {
  pipe(merge(), testSubscribe(0)).assertResult();
});

test('mergeDelayError fails once every item is out', () => {
  const subscriber = pipe(
    mergeDelayError(
      throwError(() => 'a'),
      [1, 2],
      throwError(() => 'b'),
    ),
    testSubscribe(1),
  );
  subscriber.assertNoErrors().requestMore(1).assertFailure(AggregateError, 1, 2);
  expect(subscriber.errors[0]).toMatchObject({ errors: ['a', 'b'] });
});
