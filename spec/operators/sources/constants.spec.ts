import { defer, empty, just, never, pipe, range, take, throwError } from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { wrong } from '../../support/scenario-row.js';

describe('just', () => {
  test('emits a stream, an array or undefined as one item, on demand', () => {
    for (const value of [just(1), [1, 2], undefined]) {
      pipe(just(value), testSubscribe(0)).assertNoValues().assertNotComplete().requestMore(1).assertResult(value);
    }
  });

  test('completes with its last item, and with none needs no demand', () => {
    pipe(just(1, 2), testSubscribe(1)).assertValues(1).assertNotComplete().requestMore(1).assertResult(1, 2);
    pipe(just(), testSubscribe(0)).assertResult();
  });
});

describe('range', () => {
  const { MAX_SAFE_INTEGER: MAX } = Number;

  test.each([
    [-2, 3, [-2, -1, 0]],
    [2 ** 31 - 1, 2, [2 ** 31 - 1, 2 ** 31]],
    [MAX - 1, 2, [MAX - 1, MAX]],
    [-MAX, 1, [-MAX]],
    [MAX, 0, []],
  ])('from %d, %d items', (start, count, items) => {
    pipe(range(start, count), testSubscribe(count)).assertResult(...items);
  });

  test('may be endless or huge', () => {
    for (const count of [Infinity, 2 ** 40]) pipe(range(5, count), take(2), testSubscribe()).assertResult(5, 6);
  });

  test('refuses to count past the safe integers', () => {
    expect(() => range(MAX - 1, 3)).toThrow('range: start + count must be a safe integer');
    expect(() => range(wrong('1'), 1)).toThrow('range: start must be a safe integer, got "1"');
  });
});

test('empty completes without demand, and never does nothing with any', () => {
  pipe(empty(), testSubscribe(0)).assertResult();
  pipe(never(), testSubscribe()).assertSubscribed().assertNoValues().assertNoErrors().assertNotComplete();
});

test('throwError makes an error for each subscriber, and needs no demand', () => {
  let made = 0;
  const failing = throwError(() => made++);
  expect(made).toBe(0);
  for (const error of [0, 1]) pipe(failing, testSubscribe(0)).assertFailure(error);
});

describe('defer', () => {
  test('calls its factory for each subscriber, and passes demand and cancel on', () => {
    const inner = manual();
    const factory = jest.fn(() => inner.source);
    const deferred = defer(factory);
    expect(factory).not.toHaveBeenCalled();
    pipe(deferred, testSubscribe(2));
    pipe(deferred, testSubscribe(3)).cancel();
    expect([factory.mock.calls, inner.requests, inner.active]).toEqual([[[], []], [2, 3], 1]);
  });

  test('takes any input', async () => {
    (
      await pipe(
        defer(async () => 1),
        testSubscribe(),
      ).awaitDone()
    ).assertResult(1);
    pipe(
      defer(() => new Set([1])),
      testSubscribe(),
    ).assertResult(1);
  });

  test.each([undefined, 1, 'text'])('fails by name when the factory returns %p', (result) => {
    pipe(
      defer(() => wrong(result)),
      testSubscribe(),
    ).assertFailure(/^defer: the callback's result must be .*, got /);
  });
});
