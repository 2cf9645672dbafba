import * as rx from '../../index.js';
import type { Flowable } from '../../index.js';
import { fromReadable, toReadable } from '../../operators/node/index.js';
import { failingAfter } from '../support/counting.js';
import { Recorder } from '../support/recorder.js';
import { takeUndeliverable, takeUnhandled } from '../support/reported.js';
import { turns } from '../support/turns.js';
import { expectOfEach, numbers, operatorRows, Rig, rows } from './every-row.js';

// Jest fails a test during which a rejection goes unhandled, so each of these checks that too.

const ITEMS = [3, 1, 2];
const error = new Error('boom');

describe.each([3, 300])('%d accepted items come before the error, for a slow reader', (count) => {
  test.each(
    Object.entries<(source: Flowable<number>) => Flowable<unknown>>({
      observeOn: rx.observeOn(rx.microtaskScheduler),
      onBackpressureBuffer: rx.onBackpressureBuffer(),
      rebatchRequests: rx.rebatchRequests(16),
      share: rx.share(),
      cache: rx.cache(),
      groupBy: (source) =>
        rx.pipe(
          source,
          rx.groupBy(() => 0),
          rx.concatMap((group) => group, { delayErrors: true }),
        ),
      toAsyncIterable: (source) => rx.from(rx.pipe(source, rx.toAsyncIterable({ prefetch: 16 }))),
      toReadableStream: (source) => rx.from(rx.pipe(source, rx.toReadableStream({ highWaterMark: 16 }))),
      toReadable: (source) => fromReadable(rx.pipe(source, toReadable())),
    }),
  )('across %s', async (_, cross) => {
    const recorder = new Recorder(0).attach(cross(failingAfter(numbers(count), error)));
    for (let round = 0; round < 2 * count + 10 && !recorder.done; round++) {
      await turns(1);
      if (recorder.demand === 0) recorder.request(1);
    }
    expect(recorder.values).toEqual(numbers(count));
    expect((recorder.end as { error: unknown }).error).toBe(error);
  });
});

describe.each(
  Object.entries<(inners: Flowable<Flowable<number>>) => Flowable<unknown>>({
    mergeAll: rx.mergeAll({ delayErrors: true }),
    concatAll: rx.concatAll({ delayErrors: true }),
    switchAll: rx.switchAll({ delayErrors: true }),
    concatMapEager: rx.concatMapEager((inner) => inner, { delayErrors: true }),
  }),
)('with delayErrors, %s', (_, flatten) => {
  test.each([
    ['groups', rx.groupBy((x: number) => x)],
    ['windows', rx.windowCount<number>(5, 1)],
  ])('delivers an error that came through several %s as itself', (_, split) => {
    const { end } = new Recorder().attach(flatten(split(failingAfter(ITEMS, error))));
    expect((end as { error: unknown }).error).toBe(error);
  });
});

test('an aggregate lists each error once', () => {
  const other = new Error('other');
  const { end } = new Recorder().attach(
    rx.mergeDelayError(...[error, other, error].map((e) => rx.throwError(() => e))),
  );
  expect(end).toMatchObject({ error: { errors: [error, other] } });
});

test('an error with no handler is reported once, as itself', () =>
  expectOfEach(
    operatorRows.filter((row) => !row.failing || (row.failing(ITEMS, error) as { error?: unknown }).error === error),
    async (row) => {
      const rig = new Rig(row);
      rig.build(failingAfter(ITEMS, error), ITEMS).subscribe(() => {});
      await rig.settle();
      expect(takeUnhandled().map((reported) => reported === error)).toEqual([true]);
    },
  ));

test('what a callback throws after it has cancelled is reported as undeliverable, once', () =>
  expectOfEach(rows, async (row) => {
    const recorder = new Recorder();
    let thrown = 0;
    const rig = new Rig(
      row,
      (callback) =>
        ((...args) => {
          if (thrown > 0 || recorder.done) return callback(...args);
          thrown++;
          recorder.cancel();
          throw error;
        }) as typeof callback,
    );
    await rig.record(rx.from(ITEMS), ITEMS, recorder);
    if (row.async) await turns();
    expect(takeUndeliverable()).toEqual(Array(thrown).fill(error));
  }));
