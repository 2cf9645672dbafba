import { concat, just, never, pipe, range, sequenceEqual, throwError, zip, zipWith } from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';

describe('zip', () => {
  test.each([
    [undefined, 128],
    [2, 2],
  ])('with prefetch %p, reads %i items ahead', (prefetch, ahead) => {
    const fast = manual();
    pipe(zip([fast.source, never()], { prefetch }), testSubscribe());
    fast.next(...Array.from({ length: 200 }, (_, i) => i));
    expect(fast.requests).toEqual([ahead]);
  });

  test('uses up the items of an input that has completed, and then cancels the others', () => {
    const slow = manual();
    const subscriber = pipe(just(1, 2), zipWith(slow.source), testSubscribe());
    slow.next('a');
    subscriber.assertNotComplete();
    slow.next('b');
    subscriber.assertResult([1, 'a'], [2, 'b']);
    expect(slow.active).toBe(0);
  });

  test('joins any number of inputs', () => {
    pipe(zip([]), testSubscribe(0)).assertResult();
    pipe(zip([[1, 2]]), testSubscribe()).assertResult([1], [2]);
    pipe(
      zip([[1, 2], [10, 20], [100]], (a, b, c) => a + b + c),
      testSubscribe(1),
    ).assertResult(111);
  });

  test('an error goes ahead of unpaired items, unless it is delayed', () => {
    const failing = concat(
      [1],
      throwError(() => 'boom'),
    );
    pipe(zip([failing, ['a', 'b']]), testSubscribe()).assertFailure('boom');
    pipe(zip([failing, ['a', 'b']], { delayErrors: true }), testSubscribe()).assertFailure('boom', [1, 'a']);
  });
});

describe('sequenceEqual', () => {
  test.each<[unknown[], unknown[], boolean]>([
    [[], [], true],
    [[NaN, 0, undefined], [NaN, -0, undefined], true],
    [[1, 2], [1, 3], false],
    [[1], [1, undefined], false],
    [[1, undefined], [1], false],
    [[{}], [{}], false],
  ])('of %p and %p is %p', (a, b, expected) => {
    pipe(sequenceEqual(a, b), testSubscribe(0)).assertNoValues().requestMore(1).assertResult(expected);
  });

  test('gives equals only items', () => {
    const equals = jest.fn((a: number, b: string) => String(a) === b);
    pipe(sequenceEqual([1, 2], ['1'], equals), testSubscribe()).assertResult(false);
    expect(equals.mock.calls).toEqual([[1, '1']]);
  });

  test('cancels both inputs at the first difference', () => {
    const input = manual();
    const subscriber = pipe(sequenceEqual(range(0, Infinity), input.source), testSubscribe());
    input.next(0, 1, 5);
    subscriber.assertResult(false);
    expect(input.active).toBe(0);
  });

  test('waits for both inputs to complete', () => {
    pipe(sequenceEqual([1], concat([1], never())), testSubscribe()).assertNoValues();
  });
});
