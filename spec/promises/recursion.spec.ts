import * as rx from '../../index.js';
import type { Flowable } from '../../index.js';
import { testSubscribe } from '../../src/testing/index.js';

const DEPTH = 5000;

/** Each makes a stream of the items, followed by the stream that `rest` makes. */
type Link = (items: number[], rest: () => Flowable<number>) => Flowable<number>;

const SYNCHRONOUS = Object.entries<Link>({
  'concat and defer': (items, rest) => rx.concat(items, rx.defer(rest)),
  flatMap: (items, rest) => rx.flatMap(() => rx.startWith(...items)(rx.defer(rest)))(rx.just(0)),
  concatMap: (items, rest) => rx.concatMap(() => rx.startWith(...items)(rx.defer(rest)))(rx.just(0)),
  switchMap: (items, rest) => rx.switchMap(() => rx.startWith(...items)(rx.defer(rest)))(rx.just(0)),
  'merge and map': (items, rest) => rx.merge(items, rx.map((x: number) => x)(rx.defer(rest))),
  onErrorResumeNext: (items, rest) =>
    rx.hide<number>()(
      rx.onErrorResumeNext(rest)(
        rx.concat(
          items,
          rx.throwError(() => 'again'),
        ),
      ),
    ),
});

const ASYNCHRONOUS = Object.entries<Link>({
  'a promise and flatMap': (items, rest) =>
    rx.flatMap(() => rx.startWith(...items)(rest()))(rx.from(Promise.resolve())),
  'a promise and concat': (items, rest) => rx.concat(rx.mergeAll()(rx.from(Promise.resolve(items))), rx.defer(rest)),
});

/** Only every thousandth level has an item, because each item passes all the levels above it. */
function recurse(link: Link, bottom: Flowable<number>, n = 1): Flowable<number> {
  return n > DEPTH ? bottom : link(n % 1000 === 0 ? [n] : [], () => recurse(link, bottom, n + 1));
}

describe.each([...SYNCHRONOUS, ...ASYNCHRONOUS])('recursion through %s', (_, link) => {
  test('finishes', async () => {
    expect(await rx.pipe(recurse(link, rx.empty()), rx.sum(), rx.toPromise())).toBe(15_000);
  });

  test('brings up the error from the bottom', async () => {
    await expect(
      rx.lastValueFrom(
        recurse(
          link,
          rx.throwError(() => 'bottom'),
        ),
      ),
    ).rejects.toBe('bottom');
  });

  test('is cancelled all the way down, and its clean-up awaited', async () => {
    let open = 0;
    const bottom = rx.using(
      () => open++,
      () => rx.concat([0], rx.never()),
      () => new Promise(setImmediate).then(() => open--),
    );
    await rx.firstValueFrom(rx.filter((x) => x === 0)(recurse(link, bottom)));
    expect(open).toBe(0);
  });
});

test.each(SYNCHRONOUS)('recursion through %s stays synchronous, and keeps to the demand', (_, link) => {
  const subscriber = testSubscribe(3)(recurse(link, rx.empty()));
  expect(subscriber.values).toEqual([1000, 2000, 3000]);
  subscriber.cancel();
});

test('an item comes up through 30,000 merges that have no demand left', () => {
  const bottom = new rx.PublishSubject<number>();
  const nest = (n: number): Flowable<number> => (n > 0 ? rx.merge(rx.defer(() => nest(n - 1))) : bottom);
  const subscriber = testSubscribe(1)(nest(30_000));
  for (const item of [1, 2, 3]) bottom.next(item);
  subscriber.requestMore(2);
  expect(subscriber.values).toEqual([1, 2, 3]);
  subscriber.cancel();
});
