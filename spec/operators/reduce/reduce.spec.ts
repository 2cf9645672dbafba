import {
  all,
  any,
  collect,
  contains,
  elementAt,
  empty,
  first,
  firstElement,
  isEmpty,
  just,
  last,
  max,
  min,
  pipe,
  single,
  singleElement,
  sum,
  toMap,
  toMultimap,
  toSortedList,
  type Flowable,
  type Operator,
} from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { wrong } from '../../support/scenario-row.js';

test.each<[string, Operator<number, unknown>, number, unknown]>([
  ['first', first(), 1, 1],
  ['first with a predicate', first((x) => x > 1), Infinity, 2],
  ['firstElement', firstElement(), 1, 1],
  ['elementAt', elementAt(2), 3, 3],
  ['isEmpty', isEmpty(), 1, false],
  ['all', all((x) => x < 2), Infinity, false],
  ['any', any((x) => x > 1), Infinity, true],
  ['contains', contains(3), Infinity, true],
])(
  '%s asks for what it needs, lets go at its answer, and holds that until it is requested',
  (_, operator, demand, answer) => {
    const probe = manual<number>();
    const subscriber = pipe(probe.source, operator, testSubscribe(0));
    probe.next(1, 2, 3);
    expect([probe.requests, probe.teardowns]).toEqual([[demand], 1]);
    subscriber.assertNoValues().requestMore(1).assertResult(answer);
  },
);

test('single asks for two items, and fails at the second', () => {
  const probe = manual();
  const subscriber = pipe(probe.source, single(), testSubscribe(0));
  probe.next(undefined);
  subscriber.assertNoErrors();
  probe.next(undefined);
  subscriber.assertFailure('single: the source has more than one item');
  expect([probe.requests, probe.teardowns]).toEqual([[2], 1]);
});

test.each<[string, string, Flowable<unknown>]>([
  ['first: the source is empty', 'ERR_NO_SUCH_ELEMENT', pipe(empty(), first())],
  ['last: no item passed the predicate', 'ERR_NO_SUCH_ELEMENT', pipe(just(0), last(Boolean))],
  ['elementAt: no item at index 5; the source had 2', 'ERR_NO_SUCH_ELEMENT', pipe(just(1, 2), elementAt(5))],
  ['single: more than one item passed the predicate', 'ERR_TOO_MANY_ELEMENTS', pipe(just(1, 2), single(Boolean))],
  ['singleElement: the source has more than one item', 'ERR_TOO_MANY_ELEMENTS', pipe(just(1, 2), singleElement())],
  ['sum: each item must be a number, got "2"', 'ERR_INVALID_ARGUMENT', pipe(just(1, wrong('2')), sum())],
])('%s', (message, code, flow) => {
  expect(pipe(flow, testSubscribe()).errors).toMatchObject([{ message, code }]);
});

test.each<[string, Operator<number, unknown>, unknown]>([
  [
    'collect',
    collect(
      (): number[] => [],
      (list, x) => list.push(x),
    ),
    [2, 1],
  ],
  ['toSortedList', toSortedList(), [1, 2]],
  ['toMap', toMap(() => 'k'), new Map([['k', 1]])],
  ['toMultimap', toMultimap(() => 'k'), new Map([['k', [2, 1]]])],
  ['sum', sum(), 3],
])('%s starts afresh for each subscriber', (_, operator, expected) => {
  const flow = pipe(just(2, 1), operator);
  for (let i = 0; i < 2; i++) pipe(flow, testSubscribe()).assertResult(expected);
});

describe('the default order', () => {
  test.each<[any[]]>([
    [[-1, 9, 10, NaN]],
    [['B', 'a', 'b']],
    [[9n, 10n]],
    [[new Date(9), new Date(10)]],
    [[false, true]],
  ])('%p', (ordered) => {
    const reversed = just(...[...ordered].reverse());
    pipe(reversed, toSortedList(), testSubscribe()).assertResult(ordered);
    pipe(reversed, min(), testSubscribe()).assertResult(ordered[0]);
    pipe(reversed, max(), testSubscribe()).assertResult(ordered.at(-1));
  });
});

test('ties keep their order', () => {
  const words = just('bb', 'c', 'aa', 'a');
  const byLength = (a: string, b: string) => a.length - b.length;
  pipe(words, toSortedList(byLength), testSubscribe()).assertResult(['c', 'a', 'bb', 'aa']);
  pipe(words, min(byLength), testSubscribe()).assertResult('c');
  pipe(words, max(byLength), testSubscribe()).assertResult('bb');
});
