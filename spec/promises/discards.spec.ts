import * as rx from '../../index.js';
import type { Flowable } from '../../index.js';
import { TestScheduler, testSubscribe } from '../../src/testing/index.js';
import { leaves } from '../support/leaves.js';
import { manual } from '../support/manual.js';
import { Recorder } from '../support/recorder.js';
import { takeUndeliverable } from '../support/reported.js';
import type { Row } from '../support/scenario-row.js';
import { expectOfEach, operatorRows, Rig, valuesOf } from './every-row.js';

const ITEMS = [1003, 1001, 1004, 1002, 1005];

const countOf = (item: unknown, values: unknown[]) => leaves(values).filter((leaf) => leaf === item).length;

interface Trial {
  live: boolean;
  demand: number;
  /** What ends it, once the source has sent all that it can. */
  ending: 'cancel' | 'cancel later' | 'error' | 'throw' | 'cancel in a callback';
  /** Which call of the row's callbacks throws or cancels. */
  at?: number;
}

async function play(row: Row, { live, demand, ending, at }: Trial) {
  const produced: number[] = [];
  const discarded: unknown[] = [];
  /** The arguments of the callbacks that returned. */
  const handled: unknown[] = [];
  const recorder = new Recorder(demand);
  let calls = 0;
  const rig = new Rig(
    row,
    (callback) =>
      ((...args) => {
        // A generator's body is already the item's stream.
        if (row.name.endsWith('to generators')) handled.push(args[0]);
        if (++calls === at && ending === 'throw') throw new Error('callback');
        if (calls === at) recorder.cancel();
        handled.push(args[0]);
        return callback(...args);
      }) as typeof callback,
  );
  let fail = () => {};
  const source = rx.create<number>((emitter) => {
    const push = () => {
      while (produced.length < ITEMS.length && !emitter.isDisposed && (live || emitter.requested > 0)) {
        emitter.onNext(ITEMS[produced.push(ITEMS[produced.length]) - 1]);
      }
    };
    fail = () => emitter.tryOnError(new Error('source'));
    if (live) push();
    else emitter.onRequest(push);
  });
  recorder.attach(
    rx.pipe(
      rig.build(source, ITEMS),
      rx.doOnDiscard((item) => discarded.push(item)),
    ),
  );
  if (ending === 'error') fail();
  if (ending !== 'cancel') await rig.settle(recorder);
  recorder.cancel();
  await rig.settle();
  takeUndeliverable();
  return { produced, discarded, handled, delivered: recorder.values, calls };
}

/** Their callback takes an item over, and what it returns is a new source. */
const FLATTENING = /^(flatMap|mergeMap|concatMap|switchMap|exhaustMap|mapAsync|join|groupJoin)/;
/** Their items leave the pipeline, go into streams that the row makes, or stay for later subscribers. */
const UNACCOUNTABLE =
  /^(to(AsyncIterable|ReadableStream|TransformStream|WritableStream|Promise)|forEach|getSync|(first|last)ValueFrom|(merge|concat|switch)All|cache|autoConnect|refCount with a grace|replay|shareReplay|multicast with replay)/;
/** Each item is in two streams, and each accounts for its own copy. */
const COPYING = /^(multicast$|sequenceEqual)/;
/** They gather items in a value that the user's callback builds. */
const ACCUMULATING = /^(collect|reduce|scan)/;

async function check(row: Row, trial: Trial) {
  const { produced, discarded, handled, delivered, calls } = await play(row, trial);
  const result = valuesOf(row.model(produced));
  for (const item of produced) {
    const copies = countOf(item, result);
    const excused = row.lossy || (FLATTENING.test(row.name) && handled.includes(item));
    const [least, most] = [excused ? 0 : Math.min(copies, 1), Math.max(copies, 1)];
    const accounted = countOf(item, delivered) + countOf(item, discarded);
    // What has been delivered need not be in the result of the longer input, so only a discard can be too much.
    if (accounted < least || (accounted > most && countOf(item, discarded) > 0)) {
      throw new Error(`${item} came out ${accounted} times: ${JSON.stringify({ trial, delivered, discarded })}`);
    }
  }
  const internal = discarded.filter((item) => typeof item === 'symbol' || typeof item === 'function');
  if (internal.length > 0) throw new Error(`it discarded its own ${typeof internal[0]}`);
  return calls;
}

describe.each([
  ['can wait', false],
  ['is live', true],
])('over a source that %s, what a row owes is delivered or discarded, once', (_, live) => {
  const accountable = operatorRows.filter(
    (row) => ![UNACCOUNTABLE, COPYING, ACCUMULATING].some((kind) => kind.test(row.name)),
  );

  test.each(['cancel', 'cancel later', 'error'] as const)('after a %s', (ending) =>
    expectOfEach(accountable, async (row) => {
      for (const demand of [0, 2, Infinity]) await check(row, { live, demand, ending });
    }),
  );

  test.each(['throw', 'cancel in a callback'] as const)('after a %s', (ending) =>
    expectOfEach(
      accountable.filter((row) => !row.catches),
      async (row) => {
        for (const demand of [2, Infinity]) {
          for (let at = 1; at <= (await check(row, { live, demand, ending, at })); at++);
        }
      },
    ),
  );
});

describe('items that are held, and are in no result yet', () => {
  const scheduler = new TestScheduler();
  const timed = { scheduler };
  const busy = () => rx.never();
  type Holder = [string, (source: Flowable<number>) => Flowable<unknown>, held: number[], atCompletion: number[]];

  // Each gets 1, 2 and 3. What it drops as its job, or at completion, is not a discard.
  const holders: Holder[] = [
    ['skipLast', rx.skipLast(2), [2, 3], []],
    ['skipLastFor', rx.skipLastFor(5, timed), [1, 2, 3], []],
    ['takeLast', rx.takeLast(2), [2, 3], []],
    ['last', rx.last(), [3], []],
    ['min', rx.min(), [1], []],
    ['toMap', rx.toMap((x) => x % 2), [2, 3], []],
    ['reduce', rx.reduce((a, b) => a + b), [], []],
    ['sample', rx.sample(5, timed), [3], []],
    ['throttleLatest', rx.throttleLatest(5, timed), [3], []],
    ['concatMapLatest', rx.concatMapLatest(busy), [3], []],
    ['exhaustMap', rx.exhaustMap(busy), [], []],
    ['zip', (s) => rx.zip([s, rx.never()]), [1, 2, 3], []],
    ['combineLatest', (s) => rx.combineLatest([s, rx.never()]), [3], []],
    ['join', rx.join(rx.never(), busy, busy, (x) => x), [1, 2, 3], []],
    ['share', (s) => rx.zip([rx.never(), rx.share<number>()(s)], { prefetch: 1 }), [1, 2, 3], []],
  ];

  describe.each(holders)('%s', (_, hold, held, atCompletion) => {
    test.each(['cancel', 'error', 'complete'] as const)('at %s', (ending) => {
      const input = manual<number>();
      const discarded: unknown[] = [];
      const recorder = new Recorder().attach(rx.doOnDiscard((item) => discarded.push(item))(hold(input.source)));
      input.next(1, 2, 3);
      if (ending === 'cancel') recorder.cancel();
      else input[ending]('boom');
      if (ending === 'error') recorder.cancel();
      expect(discarded.sort()).toEqual(ending === 'complete' ? atCompletion : held);
      recorder.cancel();
      takeUndeliverable();
    });
  });
});

function discardsOf(flow: Flowable<unknown>, demand = Infinity) {
  const discarded: unknown[] = [];
  const subscriber = rx.pipe(
    flow,
    rx.doOnDiscard((item) => discarded.push(item)),
    testSubscribe(demand),
  );
  return { discarded, subscriber };
}

test('a finished list that nobody has requested is discarded as one item', () => {
  const { discarded, subscriber } = discardsOf(rx.toList()(rx.just(1, 2)), 0);
  subscriber.cancel();
  expect(discarded).toEqual([[1, 2]]);
});

test('single discards both items that make it fail', () => {
  expect(discardsOf(rx.single()(rx.just(1, 2, 3))).discarded.sort()).toEqual([1, 2]);
});

test.each([rx.sorted<number>, rx.toSortedList<number>])('a comparator that throws discards every item', (sort) => {
  const refuse = () => {
    throw new Error('no order');
  };
  expect(discardsOf(sort(refuse)(rx.just(2, 1, 3))).discarded.sort()).toEqual([1, 2, 3]);
});

test('a window whose reader has left discards the rest of its items', () => {
  const { discarded, subscriber } = discardsOf(rx.pipe(rx.range(0, 6), rx.windowCount(3), rx.flatMap(rx.take(1))));
  expect({ delivered: subscriber.values, discarded }).toEqual({ delivered: [0, 3], discarded: [1, 2, 4, 5] });
});

test('the items of keys that come after the last group wanted are discarded', () => {
  const groups = rx.groupBy((x: number) => x % 2)(rx.range(0, 4));
  const { discarded, subscriber } = discardsOf(rx.pipe(groups, rx.take(1), rx.mergeAll()));
  expect({ delivered: subscriber.values, discarded }).toEqual({ delivered: [0, 2], discarded: [1, 3] });
});

test('a group that overflows before it is emitted loses nothing', () => {
  const input = manual<number>();
  const { discarded, subscriber } = discardsOf(rx.groupBy(() => 0, { capacity: 2 })(input.source), 0);
  input.next(1, 2, 3);
  subscriber.cancel();
  expect(discarded.sort()).toEqual([1, 2, 3]);
});

test('an item held upstream of a share is discarded once, however many of its subscribers lead to the hook', () => {
  const input = manual<number>();
  const shared = rx.pipe(input.source, rx.takeLast(1), rx.share());
  const { discarded } = discardsOf(rx.merge(shared, shared));
  input.next(1);
  input.error('boom');
  expect(discarded).toEqual([1]);
});

test('an event whose demand a keep-alive comment has used is discarded', () => {
  const scheduler = new TestScheduler();
  const input = manual<{ data: string }>();
  const { discarded, subscriber } = discardsOf(rx.encodeServerEvents({ keepAlive: 5, scheduler })(input.source), 1);
  scheduler.advanceTimeBy(5);
  input.next({ data: 'a' });
  subscriber.cancel();
  expect([subscriber.values.length, discarded]).toEqual([1, [{ data: 'a' }]]);
});

test('sequenceEqual discards items, and not its mark for the end', () => {
  const { discarded, subscriber } = discardsOf(rx.sequenceEqual([1, 2], rx.never()));
  subscriber.cancel();
  expect(discarded.sort()).toEqual([1, 2]);
});
