import * as rx from '../../index.js';
import { collectGarbage } from '../support/garbage.js';
import { takeUndeliverable } from '../support/reported.js';
import type { Row } from '../support/scenario-row.js';
import { numbers, operatorOf, operatorRows, Rig, valuesOf } from './every-row.js';

const COUNT = 300;

/** Pushes objects through a row. The result keeps what a user could: the source, the stream and the subscription. */
async function feed(row: Row, then: 'goes on' | 'completes' | 'fails' | 'is cancelled', demand: number) {
  const rig = new Rig(row);
  const subject = new rx.PublishSubject<object>();
  const flow = rig.build(subject);
  const items: WeakRef<object>[] = [];
  let subscription!: rx.Subscription;
  flow.subscribe({
    onSubscribe: (given) => (subscription = given).request(demand),
    onNext() {},
    onError() {},
    onComplete() {},
  });
  await rig.settle();
  push(subject, items);
  await rig.settle();
  if (then === 'completes') subject.onComplete();
  else if (then === 'fails') subject.onError(new Error('boom'));
  else if (then === 'is cancelled') subscription.cancel();
  await rig.settle();
  return { name: row.name, items, kept: [rig, subject, flow, subscription] };
}

function push(subject: rx.PublishSubject<object>, items: WeakRef<object>[]) {
  for (let i = 0; i < COUNT; i++) {
    const item = { valueOf: () => i };
    items.push(new WeakRef(item));
    subject.onNext(item);
  }
}

/** The rows that hold more than `allowed` items after a collection, with how many. */
async function holders(rows: Row[], allowed: number, run: (row: Row) => ReturnType<typeof feed>) {
  const runs: Awaited<ReturnType<typeof feed>>[] = [];
  for (const row of rows) runs.push(await run(row));
  await collectGarbage();
  takeUndeliverable();
  const counts = runs.map(({ name, items }) => [name, items.filter((item) => item.deref()).length] as const);
  return Object.fromEntries(counts.filter(([, held]) => held > allowed));
}

/** These keep items for later subscribers. */
const replays = (row: Row) => /^(cache|shareReplay)/.test(row.name);

test.each([
  ['completes', Infinity],
  ['fails', Infinity],
  ['is cancelled', Infinity],
  ['is cancelled', 1],
] as const)(
  'a subscription holds no item once it %s (demand %d)',
  async (then, demand) => {
    const rows = operatorRows.filter((row) => !replays(row) && !row.keepsSource);
    expect(await holders(rows, 0, (row) => feed(row, then, demand))).toEqual({});
  },
  30_000,
);

test('a running subscription that passes items on holds no more than the last few', async () => {
  const remembers = /^(sorted|distinct|replay|cache|shareReplay|join|groupJoin)$/;
  const waitsForTheEnd = /^(groupBy into concatMap|multicast with replay)/;
  const rows = operatorRows.filter(
    (row) =>
      !remembers.test(operatorOf(row)) &&
      !waitsForTheEnd.test(row.name) &&
      valuesOf(row.model(numbers(COUNT))).length > COUNT / 4,
  );
  expect(await holders(rows, 3, (row) => feed(row, 'goes on', Infinity))).toEqual({});
}, 30_000);

test('what outlives a cancelled subscription does not hold its subscriber or its callbacks', async () => {
  const pending = new Promise<never>(() => {});
  const { signal } = new AbortController();
  const silent: AsyncIterable<never> = { [Symbol.asyncIterator]: () => ({ next: () => pending }) };
  const subject = new rx.PublishSubject();
  const flows = Object.entries<rx.Flowable<unknown>>({
    'a promise': rx.from(pending),
    'takeUntil a promise': rx.takeUntil(pending)(rx.never()),
    fromCallable: rx.fromCallable(() => pending),
    mapAsync: rx.mapAsync(() => pending)(rx.just(1)),
    'an async iterator': rx.from(silent),
    generateAsync: rx.generateAsync(
      () => 0,
      () => pending,
    ),
    using: rx.using(
      () => pending,
      rx.never,
      () => {},
    ),
    create: rx.create(() => pending),
    share: rx.share()(subject),
    cache: rx.cache()(subject),
  });
  const subscribe = (flow: rx.Flowable<unknown>) => {
    const [mapper, subscriber] = [(x: unknown) => x, () => {}];
    rx.map(mapper)(flow).subscribe(subscriber, { signal }).dispose();
    return [new WeakRef(mapper), new WeakRef(subscriber)];
  };
  const refs = flows.map(([name, flow]) => [name, subscribe(flow)] as const);
  await collectGarbage();
  expect(refs.filter(([, pair]) => pair.some((ref) => ref.deref())).map(([name]) => name)).toEqual([]);
  expect([pending, signal, flows]).toHaveLength(3);
});
