import * as rx from '../../index.js';
import type { Flowable } from '../../index.js';
import { testSubscribe } from '../../src/testing/index.js';
import { Recorder } from '../support/recorder.js';
import { numbers } from './every-row.js';

const FLATTENERS = Object.entries<(groups: Flowable<Flowable<number>>) => Flowable<number>>({
  mergeAll: rx.mergeAll(),
  'mergeAll, two at a time': rx.mergeAll({ concurrency: 2, prefetch: 1 }),
  concatAll: rx.concatAll(),
  'concatMap with a prefetch': rx.concatMap((group) => group, { prefetch: 2 }),
  concatMapEager: rx.concatMapEager((group) => group, 4),
  'observeOn and flatMap': (groups) =>
    rx.pipe(
      groups,
      rx.observeOn(rx.trampolineScheduler),
      rx.flatMap((group) => group, 4),
    ),
});

describe.each([
  ['300 groups', rx.groupBy((x: number) => x % 300), 1],
  ['windows that overlap 5 deep', rx.windowCount<number>(500, 100), 5],
])('%s', (_, split, copies) => {
  test.each(FLATTENERS)('finish with every item in %s, one request at a time', (_, flatten) => {
    const recorder = new Recorder(0).attach(flatten(split(rx.range(0, 3000))));
    while (!recorder.done && recorder.demand === 0) recorder.request(1);
    const expected = numbers(3000).flatMap((x) => Array(Math.min(copies, 1 + Math.floor(x / 100))).fill(x));
    expect(recorder.end).toBe('complete');
    expect((recorder.values as number[]).sort((a, b) => a - b).join()).toBe(expected.join());
  });
});

test.each(
  Object.entries<(inputs: Flowable<number>[]) => Flowable<unknown>>({
    merge: (inputs) => rx.merge(...inputs),
    mergeDelayError: (inputs) => rx.mergeDelayError(...inputs),
    mergeWith: ([first, ...rest]) => rx.mergeWith(...rest)(first),
    fromRails: (inputs) => rx.pipe(rx.fromRails(inputs), rx.sequential()),
    amb: (inputs) => rx.amb(...inputs),
  }),
)('%s hears the last of 10,000 inputs while the others are silent', (_, combine) => {
  const silent = numbers(9999).map(() => rx.never());
  rx.pipe(combine([...silent, rx.just(7)]), testSubscribe(1)).assertValues(7);
});
