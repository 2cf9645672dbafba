import {
  concatAll,
  concatMap,
  expand,
  flatMap,
  forEach,
  just,
  map,
  merge,
  multicast,
  onBackpressureDrop,
  pipe,
  range,
  skip,
  splitLines,
  throwError,
  zip,
  type Flowable,
} from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { failingAfter } from '../../support/counting.js';

const error = new Error('boom');

describe.each<[string, (source: Flowable<number>) => Flowable<unknown>]>([
  ['concatMap', concatMap((x) => [x])],
  ['concatMap with delayErrors', concatMap((x) => [x], { delayErrors: true })],
  [
    'concatAll',
    (source) =>
      pipe(
        source,
        map((x) => just(x)),
        concatAll(),
      ),
  ],
  ['expand', expand<number>(() => [])],
  [
    'splitLines',
    (source) =>
      pipe(
        source,
        map((x) => `${x}\n`),
        splitLines(),
        map(Number),
      ),
  ],
])('%s asks before a synchronous source starts', (_, read) => {
  test('so nothing is dropped for want of demand', () => {
    pipe(range(1, 3), onBackpressureDrop(), read, testSubscribe()).assertResult(1, 2, 3);
  });

  test.each([
    ['merge', merge(failingAfter([1, 2], error))],
    [
      'flatMap',
      pipe(
        range(1, 3),
        flatMap((x) => (x < 3 ? just(x) : throwError(() => error))),
      ),
    ],
    [
      'zip',
      pipe(
        failingAfter([1, 2, 3], error),
        multicast((s) => zip([s, pipe(s, skip(1))], (x) => x)),
      ),
    ],
  ])('so an error in %s finds no waiting items to overtake', (_, source) => {
    pipe(source, read, testSubscribe()).assertFailure(error, 1, 2);
  });
});

test('forEach asks before a synchronous source starts', async () => {
  const seen: number[] = [];
  await pipe(
    range(1, 3),
    onBackpressureDrop(),
    forEach((x) => void seen.push(x)),
  );
  expect(seen).toEqual([1, 2, 3]);
});
