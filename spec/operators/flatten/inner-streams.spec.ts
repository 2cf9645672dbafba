import {
  concat,
  concatMap,
  concatMapEager,
  concatMapLatest,
  count,
  exhaustMap,
  flatMap,
  getSync,
  hide,
  just,
  map,
  never,
  pipe,
  range,
  switchMap,
  take,
  throwError,
  type Flowable,
} from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { takeUndeliverable } from '../../support/reported.js';

type Flattener = (
  mapper: (value: any, index: number) => any,
  options?: any,
) => (source: Flowable<any>) => Flowable<any>;

const withDelayErrors: Record<string, Flattener> = { flatMap, concatMap, concatMapEager, switchMap };
const all: Record<string, Flattener> = { ...withDelayErrors, exhaustMap, concatMapLatest };
const fail = (error: unknown) => throwError(() => error);

describe.each(Object.entries(all))('%s', (name, flatten) => {
  test('passes the index, and no this', () => {
    const mapper = function (this: unknown, value, index) {
      return just([value, index, this]);
    };
    pipe(just('a', 'b'), flatten(mapper), testSubscribe()).assertResult(['a', 0, undefined], ['b', 1, undefined]);
  });

  test.each([
    ['a set', () => new Set([1])],
    ['a promise', async () => 1],
    [
      'an async generator',
      async function* () {
        yield 1;
      },
    ],
  ])('takes %s as a stream', async (_, mapper) => {
    (await pipe(just(0), flatten(mapper), testSubscribe()).awaitDone()).assertResult(1);
  });

  test.each([
    [undefined, 'undefined'],
    [5, '5'],
    ['abc', '"abc"'],
  ])('names itself when the mapper returns %p', (result, shown) => {
    pipe(
      just(1),
      flatten(() => result),
      testSubscribe(),
    ).assertFailure(new RegExp(`^${name}: the callback's result .* got ${shown}$`));
  });

  test('waits for the inner stream after the source completes', () => {
    const inner = manual();
    const subscriber = pipe(
      just(1),
      flatten(() => inner.source),
      testSubscribe(),
    ).assertNotComplete();
    inner.next('a');
    inner.complete();
    subscriber.assertResult('a');
  });

  test.each(['the source fails', 'the inner stream fails', 'it is cancelled'])('lets both go when %s', (event) => {
    const [outer, inner] = [manual(), manual()];
    const subscriber = pipe(
      outer.source,
      flatten(() => inner.source),
      testSubscribe(),
    );
    outer.next(1);
    if (event === 'it is cancelled') subscriber.cancel();
    else (event === 'the source fails' ? outer : inner).error(undefined);
    expect(subscriber.errors).toStrictEqual(event === 'it is cancelled' ? [] : [undefined]);
    expect([outer.teardowns, inner.teardowns]).toEqual([1, 1]);
  });

  test('emits the items that come before a synchronous error', () => {
    pipe(
      just(1),
      flatten(() => concat([1, 2], fail('boom'))),
      testSubscribe(),
    ).assertFailure('boom', 1, 2);
  });

  test.each([
    ['fused', range(0, Infinity)],
    ['hidden', pipe(range(0, Infinity), hide())],
  ])('cancel stops an endless %s inner stream', (_, endless) => {
    pipe(
      range(0, Infinity),
      flatten(() => endless),
      take(3),
      testSubscribe(),
    ).assertResult(0, 1, 2);
  });

  const rounds = name === 'concatMap' ? 1e6 : 1e5;

  test(`runs ${rounds} inner streams on a flat stack`, () => {
    expect(
      pipe(
        range(0, rounds),
        flatten((x) => (x % 8 ? just(x) : pipe(just(x), hide()))),
        count(),
        getSync(),
      ),
    ).toBe(rounds);
  });
});

describe.each(Object.entries(withDelayErrors))('%s with delayErrors', (name, flatten) => {
  const run = (source: Flowable<unknown>) =>
    pipe(
      source,
      flatten((inner) => inner, { delayErrors: true }),
      testSubscribe(),
    );

  test('one error arrives as itself, after every item', () => {
    run(just(fail('boom'), [1, 2])).assertFailure('boom', 1, 2);
  });

  test('several arrive as one AggregateError', () => {
    const { errors } = run(concat([fail('a'), [1], fail('b')], fail('c'))).assertFailure(AggregateError, 1);
    expect(errors[0]).toMatchObject({ message: `${name}: 3 errors`, errors: expect.arrayContaining(['a', 'b', 'c']) });
  });

  test("the source's error waits for the running stream", () => {
    const inner = manual();
    const subscriber = run(concat([inner.source], fail('boom'))).assertNoErrors();
    inner.next(1);
    inner.complete();
    subscriber.assertFailure('boom', 1);
  });

  test('a cancel reports the error that was held', () => {
    run(just(fail('boom'), never())).cancel();
    expect(takeUndeliverable()).toEqual(['boom']);
  });
});

describe.each(Object.entries<Flattener>({ flatMap, concatMapEager }))('the limits of %s', (_, flatten) => {
  test.each([
    [undefined, 128],
    [3, 3],
    [{ concurrency: 5 }, 5],
    [Infinity, 1000],
  ])('with %j, %i streams run at once', (options, running) => {
    const inner = manual();
    pipe(
      range(0, 1000),
      flatten(() => inner.source, options),
      testSubscribe(0),
    );
    expect(inner.active).toBe(running);
  });

  test.each([
    [undefined, 128],
    [4, 4],
  ])('with prefetch %p, it reads %i items ahead', (prefetch, ahead) => {
    let read = 0;
    const inner = pipe(
      range(0, 1000),
      map(() => read++),
    );
    const subscriber = pipe(
      just(1),
      flatten(() => inner, { prefetch }),
      testSubscribe(0),
    );
    expect(read).toBe(ahead);
    subscriber.requestMore(Infinity).assertValueCount(1000).assertComplete();
  });

  test('a stream keeps its slot until its items are out', () => {
    const mapper = jest.fn((x) => [x, x]);
    const subscriber = pipe(range(0, 10), flatten(mapper, 2), testSubscribe(1));
    expect(mapper).toHaveBeenCalledTimes(2);
    subscriber.requestMore(1).assertValues(0, 0);
    expect(mapper).toHaveBeenCalledTimes(3);
  });

  test('an error cancels the other streams and goes ahead of waiting items', () => {
    const [a, b] = [manual(), manual()];
    const subscriber = pipe(
      just(a, b),
      flatten((inner) => inner.source),
      testSubscribe(0),
    );
    a.next(1);
    b.error('boom');
    subscriber.assertFailure('boom');
    expect(a.active).toBe(0);
  });
});
