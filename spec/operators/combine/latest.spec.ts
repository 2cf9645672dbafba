import { combineLatest, create, just, map, pipe, range, throwError, withLatestFrom } from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';

function drive(demand: number, delayErrors = false) {
  const [a, b] = [manual(), manual()];
  return {
    a,
    b,
    subscriber: pipe(
      combineLatest([a.source, b.source], (x, y) => `${x}${y}`, { delayErrors }),
      testSubscribe(demand),
    ),
  };
}

describe('combineLatest', () => {
  test.each([0, 2, Infinity])('emits every row in order, from an initial demand of %d', (demand) => {
    const { a, b, subscriber } = drive(demand);
    a.next(0, 1);
    b.next('x');
    a.next(2);
    b.next('y');
    b.complete();
    a.next(3);
    a.complete();
    subscriber.requestMore(4).assertResult('1x', '2x', '2y', '3y');
  });

  test('reads 128 items ahead', () => {
    let read = 0;
    const subscriber = pipe(
      combineLatest([
        just('a'),
        pipe(
          range(0, 1000),
          map(() => read++),
        ),
      ]),
      testSubscribe(0),
    );
    expect(read).toBe(128);
    subscriber.requestMore(1000).assertValueCount(1000).assertComplete();
  });

  test('asks for everything once under unbounded demand', () => {
    const { a, b } = drive(Infinity);
    a.next(0);
    b.next(...Array.from({ length: 300 }, (_, i) => i));
    expect(b.requests).toEqual([Infinity]);
  });

  test('keeps reading an input while another has no item', () => {
    pipe(combineLatest([range(0, 1000), just('a')]), testSubscribe(1)).assertResult([999, 'a']);
  });

  test('completes as soon as an input ends without an item', () => {
    const { a, b, subscriber } = drive(0);
    b.complete();
    subscriber.assertResult();
    expect(a.active).toBe(0);
  });

  test('joins any number of inputs', () => {
    pipe(combineLatest([]), testSubscribe(0)).assertResult();
    pipe(combineLatest([[1, 2]]), testSubscribe()).assertResult([1], [2]);
    pipe(
      combineLatest([[1], [10], [100, 200]], (a, b, c) => a + b + c),
      testSubscribe(),
    ).assertResult(111, 211);
  });

  test('queues an item that another input emits from inside the combiner', () => {
    const [a, b] = [manual(), manual()];
    const combiner = (x, y) => {
      if (y === 'x') b.next('y');
      return `${x}${y}`;
    };
    const subscriber = pipe(combineLatest([a.source, b.source], combiner), testSubscribe());
    b.next('x');
    a.next(1);
    subscriber.assertValues('1x', '1y');
  });

  test('does not call the combiner for an item that a teardown causes', () => {
    const b = manual();
    const a = create((emitter) => {
      emitter.onNext(1);
      return () => b.next('late');
    });
    const combiner = jest.fn();
    pipe(combineLatest([a, b.source], combiner), testSubscribe()).cancel();
    expect(combiner).not.toHaveBeenCalled();
  });

  test.each([false, true])('with delayErrors %p, the error of one input', (delayErrors) => {
    const { a, b, subscriber } = drive(Infinity, delayErrors);
    a.next(1);
    a.error('boom');
    expect(b.active).toBe(delayErrors ? 1 : 0);
    b.next('x');
    b.complete();
    subscriber.assertFailure('boom', ...(delayErrors ? ['1x'] : []));
  });
});

describe('withLatestFrom', () => {
  test('drops early items without using demand, and outlives the other stream', () => {
    const [a, b] = [manual(), manual()];
    const subscriber = pipe(a.source, withLatestFrom(b.source), testSubscribe(2));
    a.next(1, 2, 3);
    b.next('x');
    a.next(4);
    b.next('y');
    b.complete();
    a.next(5, 6);
    subscriber.assertValues([4, 'x'], [5, 'y']).assertNotComplete();
  });

  test('fails with the other stream, and cancels it at the end', () => {
    const input = manual();
    pipe(input.source, withLatestFrom(throwError(() => 'boom')), testSubscribe()).assertFailure('boom');
    pipe(just(1), withLatestFrom(input.source), testSubscribe()).assertResult();
    expect(input.active).toBe(0);
  });
});
