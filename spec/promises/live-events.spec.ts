import { EventEmitter } from 'node:events';
import * as rxjs from 'rxjs';
import * as rx from '../../index.js';
import type { Flowable } from '../../index.js';
import { TestScheduler, testSubscribe } from '../../src/testing/index.js';
import { counting } from '../support/counting.js';
import { manual } from '../support/manual.js';
import { Recorder } from '../support/recorder.js';
import { takeUndeliverable } from '../support/reported.js';
import type { Row } from '../support/scenario-row.js';
import { expectOfEach, numbers, operatorRows, Rig } from './every-row.js';

// One test plays the whole table.
jest.setTimeout(60_000);

/** Takes one item, and no more. */
const busy = () => rx.concatMap(() => rx.never());

/** How many items have left a row after each of 300 events, and after the end. */
async function progress(row: Row, consumer: (flow: Flowable<unknown>) => Flowable<unknown>) {
  const rig = new Rig(row);
  const subject = new rx.PublishSubject<number>();
  const values: unknown[] = [];
  const recorder = new Recorder();
  recorder.attach(consumer(rx.doOnNext((value) => values.push(value))(rig.build(subject, numbers(300)))));
  const counts: number[] = [];
  for (const burst of [0, 1, 2, 150, 147]) {
    numbers(burst).forEach((i) => subject.onNext(i));
    await rig.settle({ values });
    counts.push(values.length);
  }
  subject.onComplete();
  await rig.settle({ values });
  recorder.cancel();
  takeUndeliverable();
  return [...counts, values.length];
}

/** The rows whose items wait for demand, and why. docs/backpressure.md lists the same. */
const WAITING = Object.values({
  'it is there to wait': /^(onBackpressure|rateLimit|mapAsync|filterAsync|expand)/,
  'it deals items to the rails that ask': /^(parallel|eachRail|runOn|sequential|sortRails)/,
  'its items leave the pipeline': /^to(AsyncIterable|ReadableStream|TransformStream|RedisStream)/,
  'it has read all of its source': /^(takeLast$|sorted)/,
  'it holds a last value': /^(materialize$|onErrorReturn after)/,
  'it goes through concatMap': /^(concatMap to|windowCount)/,
  'an input or an inner stream of the row can wait':
    /^(zip|concatEager|concatMapEager( to arrays|$)|mergeMap|(flat|concat|switch|exhaust)Map(Latest)?$|\w+All$|flatMapIterable to gen|timeout right after|multicast with replay)/,
});
const waits = (row: Row) => WAITING.some((names) => names.test(row.name));

test('every operator passes live events on as they come, or is a stage that waits', () =>
  expectOfEach(operatorRows, async (row) => {
    const [free, blocked] = [await progress(row, (flow) => flow), await progress(row, busy())];
    if (waits(row) === (free.join() === blocked.join())) throw new Error(`${blocked}, unblocked ${free}`);
  }));

test('no operator sends an outside subscriber or a lift operator more than it requested', () =>
  expectOfEach(operatorRows, async (row) => {
    let received = 0;
    const counted = rx.lift((downstream) => ({
      onSubscribe: (subscription) => downstream.onSubscribe(subscription),
      onNext: (value) => (received++, downstream.onNext(value)),
      onError: (error) => downstream.onError(error),
      onComplete: () => downstream.onComplete(),
    }));
    for (const tail of [(flow) => flow, counted]) {
      const rig = new Rig(row);
      const subject = new rx.PublishSubject<number>();
      const subscriber = testSubscribe(2)(tail(rig.build(subject)));
      await rig.settle();
      numbers(200).forEach((i) => subject.onNext(i));
      subject.onComplete();
      await rig.settle(subscriber);
      expect(Math.max(received, subscriber.values.length)).toBeLessThanOrEqual(2);
      subscriber.cancel();
    }
    takeUndeliverable();
  }));

describe('a source that can wait is read no further when live events stand beside it', () => {
  type Case = (source: Flowable<number>, live: Flowable<number>, scheduler: TestScheduler) => Flowable<unknown>;
  const after = (scheduler: TestScheduler) => rx.timer(1, { scheduler });
  const three = (scheduler: TestScheduler) => rx.intervalRange(0, 3, 1, { scheduler });
  const asRuns = (source: Flowable<number>, run: () => Flowable<unknown>) =>
    rx.concat(rx.ignoreElements()(rx.take(1)(source)), rx.defer(run));

  // Each figure is what is read when the live source keeps its own backlog.
  const cases: [string, most: number, Case][] = [
    ['merge', 128, (source, live) => rx.merge(live, source)],
    ['combineLatest', 128, (source, live) => rx.combineLatest([rx.startWith(0)(live), source])],
    ['zip', 128, (source, live) => rx.zip([live, source])],
    ['concat', 0, (source, live) => rx.concat(rx.take(5)(live), source)],
    ['withLatestFrom', 1, (source) => rx.withLatestFrom(new rx.BehaviorSubject(0))(source)],
    ['takeUntil', 1, (source) => rx.takeUntil(new rx.PublishSubject())(source)],
    ['share of a merge', 224, (source, live) => rx.share()(rx.merge(live, source))],
    ['shareReplay of a merge', 128, (source, live) => rx.shareReplay({ size: 1 })(rx.merge(live, source))],
    ['groups of a merge', 416, (source, live) => rx.mergeAll()(rx.groupBy(() => 0)(rx.merge(live, source)))],
    ['observeOn of a merge', 224, (source, live, scheduler) => rx.observeOn(scheduler)(rx.merge(live, source))],
    ['switchMap to it', 1, (source, live) => rx.switchMap(() => source)(rx.take(1)(live))],
    ['delay', 129, (source, _, scheduler) => rx.delay(1, { scheduler })(source)],
    ['delay, merged', 256, (source, live, scheduler) => rx.merge(live, rx.delay(1, { scheduler })(source))],
    ['delay by timers', 129, (source, _, scheduler) => rx.delay(() => after(scheduler))(source)],
    ['concatMap to timers', 1, (source, _, scheduler) => rx.concatMap(() => after(scheduler))(source)],
    ['concatMap to intervals', 1, (source, _, scheduler) => rx.concatMap(() => three(scheduler))(source)],
    ['concatMap, merged', 128, (source, live, s) => rx.merge(live, rx.concatMap(() => after(s))(source))],
    ['concatMapEager to timers', 129, (source, _, s) => rx.concatMapEager(() => after(s))(source)],
    ['concatEager', 128, (source, live) => rx.concatEager(rx.take(5)(live), source)],
    ['rebatchRequests of a merge', 128, (source, live) => rx.rebatchRequests(8)(rx.merge(live, source))],
    ['flatMap to timers', 129, (source, _, scheduler) => rx.flatMap(() => after(scheduler))(source)],
    ['flatMap to intervals, two at once', 2, (source, _, s) => rx.flatMap(() => three(s), 2)(source)],
    ['flatMap, merged', 130, (source, live, s) => rx.merge(live, rx.flatMap(() => after(s), 2)(source))],
    ['repeat of a timer', 2, (source, _, s) => rx.repeat()(asRuns(source, () => after(s)))],
    [
      'repeat of a timer, merged',
      129,
      (source, live, s) => rx.merge(live, rx.repeat()(asRuns(source, () => after(s)))),
    ],
    ['expand by timers', 1, (source, _, s) => rx.expand(() => asRuns(source, () => after(s)))(rx.just(0))],
    [
      'retry of a create that fails at once',
      2,
      (source) => rx.retry()(asRuns(source, () => rx.create((out) => (out.onNext(0), out.onError('boom'))))),
    ],
    [
      'retry of a poll that fails later',
      2,
      (source, _, s) =>
        rx.retry()(
          asRuns(source, () =>
            rx.concat(
              after(s),
              rx.throwError(() => 'boom'),
            ),
          ),
        ),
    ],
  ];

  test.each(cases)('%s: at most %d items', (_, most, build) => {
    const scheduler = new TestScheduler();
    const live = new rx.PublishSubject<number>();
    const probe = counting();
    const recorder = new Recorder().attach(busy()(build(rx.take<number>(5000)(probe.source), live, scheduler)));
    for (let i = 0; i < 1000; i++) {
      live.onNext(i);
      scheduler.advanceTimeBy(1);
    }
    recorder.cancel();
    takeUndeliverable();
    expect(probe.produced).toBeLessThanOrEqual(most);
  });
});

/** Pushes 1, 2, 3 and 4 at a consumer that is busy with the first, and then lets it go on. */
function pushFour(source: Flowable<number>, push: (value: number) => void) {
  const seen: number[] = [];
  const gate = new rx.AsyncSubject<never>();
  const subscriber = rx.pipe(
    source,
    rx.doOnNext((value) => seen.push(value)),
    rx.concatMap((value) => rx.concat(gate, [value])),
    testSubscribe(),
  );
  [1, 2, 3, 4].forEach(push);
  const early = [...seen];
  gate.onComplete();
  subscriber.cancel();
  return { early, delivered: subscriber.values };
}

describe.each<[string, (options?: rx.OverflowOptions<number>) => [Flowable<number>, (value: number) => void]]>([
  [
    'PublishSubject',
    (options) => {
      const subject = new rx.PublishSubject(options);
      return [subject, (value) => subject.onNext(value)];
    },
  ],
  [
    'fromEvent',
    (options) => {
      const emitter = new EventEmitter();
      return [rx.fromEvent<number>(emitter, 'item', options), (value) => emitter.emit('item', value)];
    },
  ],
  [
    'create',
    (options) => {
      let emitter: rx.Emitter<number>;
      return [rx.create((given) => void (emitter = given), options), (value) => emitter.onNext(value)];
    },
  ],
  [
    'intervalRange',
    (options) => {
      const scheduler = new TestScheduler();
      return [rx.intervalRange(1, 9, 1, { ...options, scheduler }), () => scheduler.advanceTimeBy(1)];
    },
  ],
])('%s', (_, make) => {
  test.each<[rx.OverflowOptions<number> | undefined, number[], number[]]>([
    [undefined, [1, 2, 3, 4], [1, 2, 3, 4]],
    [{ capacity: 9 }, [1], [1, 2, 3, 4]],
    [{ overflow: 'buffer' }, [1], [1, 2, 3, 4]],
    [{ overflow: 'latest' }, [1], [1, 4]],
    [{ overflow: 'drop' }, [1], [1]],
  ])('with the options %j lets %j through at once', (options, early, delivered) => {
    expect(pushFour(...make(options))).toEqual({ early, delivered });
  });
});

test.each<[string, (events: Flowable<number>) => Flowable<number>]>([
  ['startWith', rx.startWith(7, 8)],
  ['startWith inside defer', (events) => rx.defer(() => rx.startWith(7, 8)(events))],
  ['merge with just', (events) => rx.merge(rx.just(7, 8), events)],
])('events are neither missed nor late behind %s', (_, prefixed) => {
  const events = new rx.PublishSubject<number>();
  const all = [7, 8, 1, 2, 3, 4];
  expect(pushFour(prefixed(events), (value) => events.onNext(value))).toEqual({ early: all, delivered: all });
});

test('a create that follows onRequest keeps what it sends beyond the demand', () => {
  const input = manual<number>();
  expect(pushFour(input.source, (value) => input.next(value))).toEqual({ early: [1], delivered: [1, 2, 3, 4] });
});

test.each<[string, (source: Flowable<number>) => Flowable<unknown>, number]>([
  ['directly', (source) => source, 1],
  ['through merge', (source) => rx.merge(source, rx.never()), 128],
  ['through share', rx.share(), 128],
])('a create that follows requested is paced %s', (_, through, most) => {
  let emitter!: rx.Emitter<number>;
  let sent = 0;
  const subscription = busy()(through(rx.create((given) => void (emitter = given)))).subscribe();
  while (emitter.requested > 0 && sent < 1000) emitter.onNext(sent++);
  subscription.dispose();
  expect(sent).toBe(most);
});

test.each<[string, (source: Flowable<number>) => Flowable<unknown>]>([
  ['map and takeUntil', (source) => rx.pipe(source, rx.map(Number), rx.takeUntil(rx.never()))],
  ['merge', (source) => rx.merge(rx.never(), source)],
  ['share', rx.share()],
])('the backlog behind %s has its limit, and the error names the source', (_, through) => {
  const emitter = new EventEmitter();
  const subscriber = rx.pipe(through(rx.fromEvent<number>(emitter, 'item')), rx.hide(), testSubscribe(0));
  let sent = 0;
  for (; sent < 1_100_000 && emitter.listenerCount('item') > 0; sent++) emitter.emit('item', 0);
  expect(sent).toBeGreaterThan(1_000_000);
  expect(sent).toBeLessThan(1_000_300);
  subscriber.requestMore(Infinity);
  expect(subscriber.values.length).toBeGreaterThanOrEqual(1_000_000);
  subscriber.assertError(rx.MissingBackpressureError).assertError(/^fromEvent: /);
});

describe('the order of subscription is the same for every kind of source', () => {
  const kinds: Record<string, (note: () => void) => Flowable<unknown>> = {
    defer: (note) => rx.defer(() => (note(), rx.never())),
    create: (note) => rx.create(note),
    fromEvent: (note) => rx.fromEvent({ on: note, off(): void {} }, 'item'),
    observable: (note) => rx.from(new rxjs.Observable(note)),
    generator: (note) =>
      rx.from({ [Symbol.asyncIterator]: () => (note(), { next: () => new Promise<never>(() => {}) }) }),
    share: (note) => rx.share()(rx.create(note)),
    subject(note) {
      const subject = new rx.PublishSubject();
      return rx.doOnSubscribe(note)(subject);
    },
  };
  type Pairing = (other: Flowable<any>) => (source: Flowable<any>) => Flowable<unknown>;
  const never = () => rx.never();
  const sourceFirst: Record<string, Pairing> = {
    mergeWith: rx.mergeWith,
    zipWith: rx.zipWith,
    ambWith: rx.ambWith,
    combineLatest: (other) => (source) => rx.combineLatest([source, other]),
    sequenceEqual: (other) => (source) => rx.sequenceEqual(source, other),
    sample: rx.sample,
    buffer: rx.buffer,
    bufferWhen: (other) => rx.bufferWhen(() => other),
    bufferToggle: (other) => rx.bufferToggle(other, never),
    window: rx.window,
    windowWhen: (other) => rx.windowWhen(() => other),
    windowToggle: (other) => rx.windowToggle(other, never),
    join: (other) => rx.join(other, never, never, String),
    groupJoin: (other) => rx.groupJoin(other, never, never, String),
  };
  const otherFirst: Record<string, Pairing> = {
    takeUntil: rx.takeUntil,
    skipUntil: rx.skipUntil,
    withLatestFrom: rx.withLatestFrom,
    timeout: (first) => rx.timeout(never, { first }),
  };

  test.each(Object.entries({ ...sourceFirst, ...otherFirst }))('%s', (name, pair) => {
    const orders = new Set<string>();
    for (const [kind, make] of Object.entries(kinds)) {
      const order: string[] = [];
      const [source, other] = ['source', 'other'].map((role) => make(() => void order.push(role)));
      pair(other)(source).subscribe().dispose();
      if (order.join() !== (name in sourceFirst ? 'source,other' : 'other,source')) orders.add(`${kind}: ${order}`);
    }
    expect([...orders]).toEqual([]);
  });
});
