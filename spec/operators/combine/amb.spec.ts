import { amb, ambWith, concat, create, empty, never, pipe, throwError } from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { takeUndeliverable } from '../../support/reported.js';

describe('amb', () => {
  test('passes demand to every input, and then only to the winner', () => {
    const [a, b] = [manual(), manual()];
    const subscriber = pipe(amb(a.source, b.source), testSubscribe(1)).requestMore(2);
    b.next('x');
    subscriber.requestMore(3).assertValues('x');
    expect([a.requests, a.active, b.requests]).toEqual([[1, 2], 0, [1, 2, 3]]);
  });

  test('a terminal signal wins too', () => {
    const loser = manual();
    pipe(amb(loser.source, empty()), testSubscribe(0)).assertResult();
    pipe(
      amb(
        loser.source,
        throwError(() => 'boom'),
      ),
      testSubscribe(0),
    ).assertFailure('boom');
    expect(loser.teardowns).toBe(2);
  });

  test('does not start the inputs after one that wins at once', () => {
    const late = manual();
    pipe(concat([1], never()), ambWith(late.source), testSubscribe()).assertValues(1);
    expect(late.subscriptions).toBe(0);
  });

  test('ignores a loser that signals while another is torn down', () => {
    const [winner, emitting, failing] = [manual(), manual(), manual()];
    const meddler = create(() => () => {
      emitting.next('late');
      failing.error('late error');
    });
    const subscriber = pipe(amb(meddler, winner.source, emitting.source, failing.source), testSubscribe());
    winner.next('first');
    subscriber.assertValues('first').assertNoErrors();
    expect(takeUndeliverable()).toEqual(['late error']);
  });

  test('a cancel before the race is decided reaches every input', () => {
    const input = manual();
    pipe(amb(input.source, input.source), testSubscribe()).cancel();
    expect(input.teardowns).toBe(2);
  });

  test('completes with no inputs', () => {
    pipe(amb(), testSubscribe(0)).assertResult();
  });
});
