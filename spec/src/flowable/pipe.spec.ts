import { compose, just, map, pipe, range, scan, take } from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { wrong } from '../../support/scenario-row.js';

const append = (letter: string) => map((text: string) => text + letter);

test('pipe, the method and compose apply stages from left to right', () => {
  pipe(just(''), append('a'), append('b'), testSubscribe()).assertResult('ab');
  just('').pipe(append('a'), append('b'), testSubscribe()).assertResult('ab');
  pipe(just(''), compose(compose(append('a'), append('b')), append('c')), testSubscribe()).assertResult('abc');
});

test('with no stages they change nothing', () => {
  const source = just(1);
  expect([pipe(source), source.pipe(), compose()(source)].map((result) => result === source)).toEqual([
    true,
    true,
    true,
  ]);
});

test('a stage gets the source alone', () => {
  const stage = jest.fn(() => 'result');
  expect(pipe(1, stage)).toBe('result');
  expect(stage.mock.calls).toEqual([[1]]);
});

test('a composed operator keeps no state between sources or subscriptions', () => {
  const totals = compose(
    take<number>(2),
    scan((sum: number, x: number) => sum + x, 0),
  );
  const flow = totals(range(1, 9));
  pipe(flow, testSubscribe()).assertResult(1, 3);
  pipe(flow, testSubscribe()).assertResult(1, 3);
  pipe(range(5, 9), totals, testSubscribe()).assertResult(5, 11);
});

test('a stage that is no function is refused by its place', () => {
  expect(() => pipe(just(''), append('a'), wrong(just(1)))).toThrow('pipe: stage 2 must be a function, got an object');
  expect(() => just(1).pipe(wrong(undefined))).toThrow('pipe: stage 1 must be a function, got undefined');
  expect(() => compose(append('a'), wrong(3))).toThrow('compose: stage 2 must be a function, got 3');
});
