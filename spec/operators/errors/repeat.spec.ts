import { count, empty, hide, just, pipe, range, repeat, repeatUntil, take } from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { Timeline } from '../time/timeline.js';

test('the count is of runs, and 0 never subscribes', () => {
  const input = manual();
  pipe(input.source, repeat(0), testSubscribe(0)).assertResult();
  expect(input.subscriptions).toBe(0);
  pipe(just('a'), repeat(1), testSubscribe()).assertResult('a');
});

test('each run starts when the one before completes', () => {
  const t = new Timeline();
  expect(t.run(pipe(t.source('1:a 10:|'), repeat(3)))).toBe('1:a 11:a 21:a 30:|');
});

test('an endless repeat goes no further than the demand, and stops on cancel', () => {
  pipe(range(1, 2), repeat(), testSubscribe(3)).assertValues(1, 2, 1).requestMore(2).assertValues(1, 2, 1, 2, 1);
  pipe(just('a'), repeat(), take(2), testSubscribe()).assertResult('a', 'a');
});

test('repeatUntil runs once before it asks, and asks after each run', () => {
  const isFinished = jest.fn(() => true);
  const input = manual();
  const probe = pipe(input.source, repeatUntil(isFinished), testSubscribe());
  expect(isFinished).not.toHaveBeenCalled();
  input.complete();
  probe.assertResult();
  expect(isFinished.mock.calls).toEqual([[]]);
});

test.each([
  ['a scalar', just(1), 1_000_000],
  ['a range', range(0, 2), 2_000_000],
  ['a hidden source', pipe(just(1), hide()), 1_000_000],
  ['an empty source', empty(), 0],
])('a million runs of %s keep the stack flat', (_, source, total) => {
  pipe(source, repeat(1_000_000), count(), testSubscribe()).assertResult(total);
});

test('a million runs of repeatUntil keep the stack flat', () => {
  let runs = 0;
  pipe(
    just(1),
    repeatUntil(() => ++runs === 1_000_000),
    count(),
    testSubscribe(),
  ).assertResult(1_000_000);
});
