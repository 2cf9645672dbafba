import {
  andThen,
  concat,
  concatDelayError,
  concatEager,
  concatWith,
  endWith,
  hide,
  just,
  pipe,
  startWith,
  take,
  throwError,
  type Flowable,
} from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';

const fail = (error: unknown) => throwError(() => error);

function fold(step: (flow: Flowable<number>, i: number) => Flowable<number>) {
  let flow: Flowable<number> = pipe(just(0), hide());
  for (let i = 1; i <= 10_000; i++) flow = step(flow, i);
  return flow;
}

describe('folded 10,000 times, the stack stays flat', () => {
  const rising = Array.from({ length: 10_001 }, (_, i) => i);
  const falling = [...rising].reverse();

  test.each<[string, Parameters<typeof fold>[0], number[]]>([
    ['concat to the left', (flow, i) => concat(flow, [i]), rising],
    ['concat to the right', (flow, i) => concat([i], flow), falling],
    ['concatDelayError', (flow, i) => concatDelayError(flow, [i]), rising],
    ['concatWith', (flow, i) => pipe(flow, concatWith([i])), rising],
    ['endWith', (flow, i) => pipe(flow, endWith(i)), rising],
    ['startWith', (flow, i) => pipe(flow, startWith(i)), falling],
    ['andThen to the left', (flow, i) => pipe(flow, andThen([i])), [10_000]],
    ['andThen to the right', (flow, i) => pipe(just(i), andThen(flow)), [0]],
    ['a mix of them', (flow, i) => pipe(flow, andThen([i]), startWith(-1), endWith(-2)), [-1, 10_000, -2]],
  ])('%s', (_, step, expected) => {
    const { values } = pipe(fold(step), testSubscribe(1)).requestMore(Infinity).assertComplete();
    expect(values).toEqual(expected);
  });
});

describe('concat', () => {
  test('starts an input after the one before has ended, with the demand that is left', () => {
    const [a, b] = [manual(), manual()];
    const subscriber = pipe(concat(a.source, b.source), testSubscribe(3));
    a.next(1);
    expect(b.subscriptions).toBe(0);
    a.complete();
    b.next(2, 3, 4);
    subscriber.assertValues(1, 2, 3);
    expect([a.teardowns, b.requests]).toEqual([1, [2]]);
  });

  test('starts nothing after an error or a cancel', () => {
    const later = manual();
    pipe(concat(fail('boom'), later.source), testSubscribe()).assertFailure('boom');
    pipe(concat([1], later.source), take(1), testSubscribe()).assertResult(1);
    expect(later.subscriptions).toBe(0);
  });

  test('completes with no inputs', () => {
    pipe(concat(), testSubscribe(0)).assertResult();
  });

  test('nested with concatDelayError, each keeps its own rule', () => {
    pipe(concatDelayError(concat(fail('a'), [1]), [2]), testSubscribe()).assertFailure('a', 2);
    pipe(concat(concatDelayError(fail('a'), [1]), [2]), testSubscribe()).assertFailure('a', 1);
  });

  test('concatDelayError gathers its errors', () => {
    const { errors } = pipe(concatDelayError(fail('a'), [1], fail('b')), testSubscribe()).assertFailure(
      AggregateError,
      1,
    );
    expect(errors[0]).toMatchObject({ errors: ['a', 'b'] });
  });
});

describe('startWith', () => {
  test('subscribes to the source only after its values are out', () => {
    const later = manual();
    const subscriber = pipe(later.source, startWith(1, 2), testSubscribe(1));
    expect(later.subscriptions).toBe(0);
    subscriber.requestMore(1).assertValues(1, 2);
    expect(later.subscriptions).toBe(1);
  });
});

describe('andThen', () => {
  test('drains the source without demand, and saves the demand for the next stream', () => {
    const [a, b] = [manual(), manual()];
    const subscriber = pipe(a.source, andThen(b.source), testSubscribe(0));
    a.next(1, 2);
    subscriber.requestMore(2);
    a.next(3);
    a.complete();
    subscriber.assertNoValues();
    expect([a.requests, b.requests]).toEqual([[Infinity], [2]]);
  });

  test('ignores all that is nested in its source, and nothing around it', () => {
    const inner = pipe(concat([1], pipe(just(2), andThen([3])), [4]), andThen(concat([5], [6])));
    pipe(concat([0], inner, [7], inner), testSubscribe()).assertResult(0, 5, 6, 7, 5, 6);
    pipe(concatDelayError([1], [2]), andThen([3]), testSubscribe()).assertResult(3);
    pipe(concat(), andThen([1]), testSubscribe()).assertResult(1);
  });
});

describe('concatEager', () => {
  test('subscribes to all its inputs, however many', () => {
    const input = manual();
    const subscriber = pipe(concatEager(...Array.from({ length: 500 }, () => input.source)), testSubscribe());
    input.next(1, 2);
    subscriber.assertValues(1, 2);
    input.complete();
    subscriber.assertValueCount(1000).assertComplete();
  });

  test('completes with no inputs', () => {
    pipe(concatEager(), testSubscribe(0)).assertResult();
  });
});
