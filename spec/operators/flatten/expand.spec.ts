import {
  concat,
  count,
  empty,
  expand,
  from,
  getSync,
  hide,
  just,
  pipe,
  range,
  take,
  throwError,
  toList,
  toPromise,
} from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { wrong } from '../../support/scenario-row.js';

const children = (path: string) => (path.length < 3 ? [`${path}0`, `${path}1`] : []);
const tree = (root: string) => ['', '0', '1', '00', '01', '10', '11'].map((path) => root + path);

describe('expand', () => {
  test.each([1, 2, Infinity])('walks breadth first with concurrency %d', (concurrency) => {
    for (const mapper of [children, (path: string) => pipe(from(children(path)), hide())]) {
      const flow = pipe(just('a', 'b'), expand<string>(mapper, { concurrency }));
      pipe(flow, testSubscribe()).assertResult(...tree('a'), ...tree('b'));
      const stepped = pipe(flow, testSubscribe(0));
      for (let i = 0; i < 14; i++) stepped.assertValueCount(i).requestMore(1);
      stepped.assertResult(...tree('a'), ...tree('b'));
    }
  });

  test('runs a million synchronous rounds on a flat stack', () => {
    expect(
      pipe(
        just(1),
        expand((x) => (x < 1e6 ? just(x + 1) : empty())),
        count(),
        getSync(),
      ),
    ).toBe(1e6);
  });

  test('fetches one page ahead of demand, and none after a cancel', () => {
    const nextPage = jest.fn((page: number, _index: number) => just(page + 1));
    pipe(just(10), expand(nextPage), testSubscribe(2)).assertValues(10, 11);
    expect(nextPage.mock.calls).toEqual([
      [10, 0],
      [11, 1],
    ]);
    nextPage.mockClear();
    pipe(just(10), expand(nextPage), take(2), testSubscribe()).assertResult(10, 11);
    expect(nextPage).toHaveBeenCalledTimes(1);
  });

  test('follows promises', async () => {
    expect(
      await pipe(
        just(1),
        expand((x) => (x < 8 ? Promise.resolve(x * 2) : [])),
        toList(),
        toPromise(),
      ),
    ).toEqual([1, 2, 4, 8]);
  });

  test.each([
    [undefined, 128],
    [2, 2],
  ])('with concurrency %p, runs %i streams and holds the source back', (concurrency, running) => {
    const inner = manual();
    const subscriber = pipe(
      range(0, Infinity),
      expand(() => inner.source, { concurrency }),
      testSubscribe(),
    );
    expect(inner.active).toBe(running);
    subscriber.assertValueCount(running + 1).cancel();
    expect(inner.active).toBe(0);
  });

  test('emits from a later stream while an earlier one is silent', () => {
    const [a, b] = [manual(), manual()];
    const subscriber = pipe(
      just(0, 1),
      expand((x) => [a.source, b.source][x] ?? []),
      testSubscribe(),
    );
    b.next(5);
    a.next(6);
    a.error('boom');
    subscriber.assertFailure('boom', 0, 1, 5, 6);
    expect(b.active).toBe(0);
  });

  test("emits a stream's items before its synchronous error", () => {
    pipe(
      just(0),
      expand(() =>
        concat(
          [1, 2],
          throwError(() => 'boom'),
        ),
      ),
      testSubscribe(),
    ).assertFailure('boom', 0, 1, 2);
  });

  test('an error ends it even beside an endless stream', () => {
    pipe(
      just(0),
      expand((x) => (x === 0 ? range(1, Infinity) : throwError(() => 'boom'))),
      testSubscribe(),
    ).assertFailure('boom', 0, 1);
  });

  test('names itself when the mapper returns no stream', () => {
    pipe(
      just(1),
      expand(() => wrong(2)),
      testSubscribe(),
    ).assertFailure(/^expand: the callback's result/, 1);
  });
});
