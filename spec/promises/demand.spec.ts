import { join } from 'node:path';
import { concatMap, doOnRequest, filter, from, map, pipe, take, type Subscription } from '../../index.js';
import { exportsOf, ROOT } from '../meta/catalogue.js';
import { counting } from '../support/counting.js';
import { manual } from '../support/manual.js';
import { Recorder } from '../support/recorder.js';
import { takeUndeliverable } from '../support/reported.js';
import { wrong } from '../support/scenario-row.js';
import { turns } from '../support/turns.js';
import { expectOfEach, numbers, operatorOf, operatorRows, Rig, rows, valuesOf } from './every-row.js';

const ITEMS = [3, 1, 2, 2, 5];

test.each([
  [[2 ** 31]],
  [[2 ** 32]],
  [[2 ** 32 + 1]],
  [[2 ** 31 - 1, 2 ** 31 - 1, 2]],
  [[Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER]],
  [[Number.MAX_VALUE, 1, Infinity, 1]],
])('requests of %j get every item, and only valid requests go upstream', (requests) =>
  expectOfEach(rows, async (row) => {
    const rig = new Rig(row);
    const asked: number[] = [];
    const values: unknown[] = [];
    rig
      .build(
        pipe(
          from(ITEMS),
          doOnRequest((n) => asked.push(n)),
        ),
        ITEMS,
      )
      .subscribe({
        onSubscribe: (subscription) => requests.forEach((n) => subscription.request(n)),
        onNext: (value) => void values.push(value),
        onError() {},
        onComplete() {},
      });
    await rig.settle({ values });
    expect(values).toEqual(valuesOf(row.model(ITEMS)));
    expect(asked.filter((n) => !(n > 0 && (Number.isInteger(n) || n === Infinity)))).toEqual([]);
  }),
);

test.each([1.5, NaN, -Infinity, '1', undefined])('request(%p) signals a RangeError and lets go of the source', (n) =>
  expectOfEach(operatorRows, async (row) => {
    const rig = new Rig(row);
    const input = manual();
    const endings: unknown[] = [];
    let subscription!: Subscription;
    rig.build(input.source).subscribe({
      onSubscribe: (given) => void (subscription = given),
      onNext: () => void endings.push('an item'),
      onError: (error) => void endings.push(error),
      onComplete: () => void endings.push('complete'),
    });
    // A few rows end before they read anything.
    if (endings.length > 0) return;
    subscription.request(wrong(n));
    await rig.settle();
    expect(endings).toEqual([expect.any(RangeError)]);
    expect(input.active).toBe(row.keepsSource ? 1 : 0);
  }),
);

describe('read-ahead', () => {
  const notes = new Map(
    exportsOf(join(ROOT, 'operators/index.ts')).map(({ name, doc }) => [
      name,
      /\*\*Backpressure:\*\*([^]*?)\n\n/.exec(doc)![1].replace(/\s+/g, ' '),
    ]),
  );
  const LONG = numbers(2000);

  /** These rows lift the limit, or come back from a last stage through a buffer. */
  const UNLIMITED = /unlimited|unbounded|with max(Size|Groups)|^(forEach|toWritableStream|toRedisStream)/;
  /** Rows whose first item needs only the start of the source. */
  const streaming = operatorRows.filter(
    (row) => !UNLIMITED.test(row.name) && valuesOf(row.model(LONG)).length > LONG.length / 4,
  );

  test('an operator that does not say that it asks for everything reads a few prefetches at most', () =>
    expectOfEach(
      streaming.filter((row) => !/everything/.test(notes.get(operatorOf(row)) ?? '')),
      async (row) => {
        const probe = counting();
        const recorder = await new Rig(row).record(pipe(probe.source, take(LONG.length)), LONG, new Recorder(1));
        expect(recorder.values).toHaveLength(1);
        expect(probe.produced).toBeLessThanOrEqual(4 * 128);
        recorder.cancel();
        takeUndeliverable();
      },
    ));

  test('map, filter, take, concatMap and for await have none, also together', async () => {
    const probe = counting();
    const flow = pipe(
      probe.source,
      map((x) => x + 1),
      filter((x) => x % 2 === 0),
      concatMap((x) => [x, x]),
      take(500),
    );
    let items = 0;
    for await (const item of flow) {
      await turns(1);
      expect(probe.produced).toBe(item);
      items++;
    }
    expect({ items, produced: probe.produced }).toEqual({ items: 500, produced: 500 });
  });
});
