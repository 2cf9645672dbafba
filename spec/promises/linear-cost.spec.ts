import * as rx from '../../index.js';
import type { Flowable } from '../../index.js';
import { Inlet } from '../../src/fusion/inlet.js';
import { Recorder } from '../support/recorder.js';
import { takeUndeliverable } from '../support/reported.js';
import { expectOfEach, numbers, operatorRows, Rig } from './every-row.js';

/** What can make a step cost as much as a collection is long. */
const WALKS: [object, (string | symbol)[]][] = [
  [
    Array.prototype,
    [
      'shift',
      'unshift',
      'splice',
      'slice',
      'concat',
      'indexOf',
      'includes',
      'filter',
      'map',
      'forEach',
      'some',
      'every',
      'find',
      'findIndex',
      Symbol.iterator,
    ],
  ],
  [Set.prototype, ['forEach']],
  [Map.prototype, ['forEach']],
];
const STEPS = [Object.getPrototypeOf(new Set().values()), Object.getPrototypeOf(new Map().values())];

/** Counts the elements that the built-in collections may walk during some work. */
function elementsWalked(work: () => void): number {
  let count = 0;
  const patches = [
    ...WALKS.flatMap(([owner, names]) =>
      names.map((name) => ({ owner, name, cost: (self) => self.length ?? self.size })),
    ),
    ...STEPS.map((owner) => ({ owner, name: 'next', cost: () => 1 })),
  ].map((patch) => ({ ...patch, original: patch.owner[patch.name] }));
  for (const { owner, name, cost, original } of patches) {
    owner[name] = function (this: unknown, ...args: unknown[]) {
      count += cost(this);
      return original.apply(this, args);
    };
  }
  try {
    work();
  } finally {
    for (const { owner, name, original } of patches) owner[name] = original;
  }
  return count;
}

/** Four times the work may walk a little over four times the elements. A quadratic cost would be sixteen times. */
function isLinear(work: (n: number) => void): boolean {
  return elementsWalked(() => work(1600)) <= 6 * elementsWalked(() => work(400)) + 1600;
}

test('the count tells a queue that shifts, and a list that is copied', () => {
  expect(isLinear((n) => numbers(n).reduce((queue) => (queue.shift(), queue), numbers(n)))).toBe(false);
  expect(isLinear((n) => numbers(n).reduce((list: number[], x) => [...list, x], []))).toBe(false);
});

test.each([0, Infinity])('every operator works off a burst in linear steps, from a demand of %d', (demand) =>
  expectOfEach(
    operatorRows.filter((row) => !row.async),
    async (row) => {
      const burst = (n: number) => {
        const rig = new Rig(row);
        const items = numbers(n);
        const recorder = new Recorder(demand).attach(rig.build(rx.onBackpressureBuffer()(rx.from(items)), items));
        for (let i = 0; i < n && !recorder.done; i++) {
          recorder.request(1);
          rig.scheduler.advanceTimeBy(1);
        }
      };
      expect(isLinear(burst)).toBe(true);
      takeUndeliverable();
    },
  ),
);

const ORDERS = Object.entries<(n: number) => number[]>({
  'oldest first': numbers,
  'newest first': (n) => numbers(n).reverse(),
  scattered: (n) => numbers(n).map((i) => (i * 7919) % n),
});

describe.each(ORDERS)('joining, and leaving %s, is linear in all', (_, order) => {
  test.each(
    Object.entries<() => Flowable<unknown>>({
      PublishSubject: () => new rx.PublishSubject(),
      BehaviorSubject: () => new rx.BehaviorSubject(0),
      ReplaySubject: () => new rx.ReplaySubject(),
      AsyncSubject: () => new rx.AsyncSubject(),
      MulticastProcessor: () => new rx.MulticastProcessor(),
      share: () => rx.share()(rx.never()),
      shareReplay: () => rx.shareReplay({ size: 1 })(rx.never()),
      cache: () => rx.cache()(rx.never()),
    }),
  )('for the subscribers of %s', (_, make) => {
    const churn = (n: number) => {
      const shared = make();
      const subscriptions = numbers(n).map(() => shared.subscribe(() => {}));
      for (const i of order(n)) subscriptions[i].dispose();
    };
    expect(isLinear(churn)).toBe(true);
  });

  test.each(
    Object.entries<(inners: Flowable<unknown>[]) => Flowable<unknown>>({
      flatMap: (inners) =>
        rx.pipe(
          rx.from(inners),
          rx.flatMap((inner) => inner, Infinity),
        ),
      concatMapEager: (inners) =>
        rx.pipe(
          rx.from(inners),
          rx.concatMapEager((inner) => inner, Infinity),
        ),
      expand: (inners) =>
        rx.pipe(
          rx.range(0, inners.length),
          rx.expand((i) => inners[i as number] ?? [], { concurrency: Infinity }),
        ),
      delay: (inners) =>
        rx.pipe(
          rx.from(inners),
          rx.delay((inner) => inner),
        ),
      groupBy: (inners) =>
        rx.pipe(
          rx.from(inners),
          rx.groupBy((inner) => inner, { duration: ({ key }) => key }),
          rx.mergeAll({ concurrency: Infinity }),
        ),
    }),
  )('for the inner streams of %s', (_, flatten) => {
    const churn = (n: number) => {
      const inners = numbers(n).map(() => new rx.PublishSubject());
      const recorder = new Recorder().attach(flatten(inners));
      for (const i of order(n)) inners[i].onComplete();
      expect(recorder.end).toBe('complete');
    };
    expect(isLinear(churn)).toBe(true);
  });
});

test.each(ORDERS)('zip looks at each input a few times, when their items come %s', (_, order) => {
  const looks = jest.spyOn(Inlet.prototype, 'finished', 'get');
  const inputs = numbers(400).map(() => new rx.PublishSubject<number>());
  const recorder = new Recorder().attach(rx.zip(inputs));
  for (const i of order(400)) {
    inputs[i].onNext(i);
    inputs[i].onComplete();
  }
  const count = looks.mock.calls.length;
  looks.mockRestore();
  expect([recorder.values, recorder.end]).toEqual([[numbers(400)], 'complete']);
  expect(count).toBeLessThan(10 * 400);
});

test.each(
  Object.entries<(rails: number) => Flowable<unknown>>({
    'are cancelled': () => rx.never(),
    complete: () => rx.empty(),
    'leave one by one': (rails) => rx.range(0, 2 * rails),
  }),
)('the rails of parallel %s in linear steps', (_, source) => {
  const split = (rails: number) =>
    rx
      .pipe(source(rails), rx.parallel({ rails }), rx.eachRail(rx.take(1)), rx.sequential())
      .subscribe()
      .dispose();
  expect(isLinear(split)).toBe(true);
});
