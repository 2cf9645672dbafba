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
