import * as rx from '../../index.js';
import type { Flowable } from '../../index.js';
import { Recorder } from '../support/recorder.js';
import { expectOfEach, numbers, Rig, rows, valuesOf } from './every-row.js';

// A million rounds of repeat, retry, expand and subject feedback, and concat folded 10,000 times, are beside their other tests.

const MILLION = 1_000_000;

function depth(): number {
  const limit = Error.stackTraceLimit;
  const format = Error.prepareStackTrace;
  Error.stackTraceLimit = Infinity;
  Error.prepareStackTrace = (_, frames) => frames.length;
  const frames = new Error().stack as unknown as number;
  Error.stackTraceLimit = limit;
  Error.prepareStackTrace = format;
  return frames;
}

test.each(
  Object.entries<() => Flowable<unknown>>({
    'an iterable': () => rx.from(new Array(MILLION).keys()),
    concatMap: () =>
      rx.pipe(
        rx.range(0, MILLION),
        rx.hide(),
        rx.concatMap((x) => rx.hide()(rx.just(x))),
      ),
  }),
)(
  'a million rounds of %s, with request(1) from onNext, run at one depth',
  (_, build) => {
    const depths: number[] = [];
    let items = 0;
    let subscription!: rx.Subscription;
    build().subscribe({
      onSubscribe: (given) => (subscription = given).request(1),
      onNext() {
        if (++items === 10 || items === MILLION - 10) depths.push(depth());
        subscription.request(1);
      },
      onError() {},
      onComplete() {},
    });
    expect({ items, depths }).toEqual({ items: MILLION, depths: [depths[0], depths[0]] });
  },
  30_000,
);

test('no row goes deeper as request(1) from onNext goes on', () => {
  const items = numbers(600);
  const streaming = rows.filter((row) => !row.async && valuesOf(row.model(items)).length >= 200);
  return expectOfEach(streaming, async (row) => {
    let deepest = 0;
    const recorder: Recorder = new Recorder(1, () => {
      if (recorder.values.length % 95 === 0) deepest = Math.max(deepest, depth());
      recorder.request(1);
    });
    await new Rig(row).record(rx.hide()(rx.from(items)), items, recorder);
    // Recursion would add several frames for each of at least 190 items.
    expect(deepest).toBeGreaterThan(0);
    expect(deepest).toBeLessThan(100);
  });
});
