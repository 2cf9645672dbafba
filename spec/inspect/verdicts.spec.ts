import { Writable } from 'node:stream';
import * as rx from '../../index.js';
import { concat, flatMap, forEach, from, map, mapAsync, never, pipe, range, zip } from '../../index.js';
import { inspect, type Inspectable } from '../../inspect/index.js';
import { toWritable } from '../../operators/node/index.js';
import { TestScheduler } from '../../src/testing/index.js';
import { nextMacrotask } from '../../src/testing/real-time.js';
import { endless, forever, requesting } from './support.js';

const say = (handle: Inspectable) => {
  const { kind, text } = inspect(handle).verdict;
  return `${kind}: ${text}`;
};
const unending = (count: number) => concat(range(0, count), never());

describe('a full operator', () => {
  test('flatMap', () => {
    expect(say(pipe(range(0, 200), flatMap(never)).subscribe())).toBe(
      'concurrency: flatMap is running 128 of 128 inner streams and none has ended; 72 items wait. Raise concurrency, or use mapAsync with key.',
    );
  });

  test('does not say that none has ended when one has', () => {
    const flow = pipe(
      range(0, 5),
      flatMap((n) => (n === 0 ? rx.just(n) : never()), 2),
    );
    expect(say(flow.subscribe())).toMatch('is running 2 of 2 inner streams; 2 items wait.');
  });

  test('is not blamed when its source has ended', () => {
    expect(say(pipe(range(0, 2), flatMap(never, 2)).subscribe())).toMatch(/^quiet: never/);
  });

  test('flatMap over more groups than it has places', () => {
    const flow = pipe(
      unending(10),
      rx.groupBy((n) => n % 5),
      flatMap((group) => group, 2),
    );
    expect(say(flow.subscribe())).toMatch(/^concurrency: flatMap is running 2 of 2 .* 9 items wait/);
  });

  test('the inner one of two', () => {
    const flow = pipe(
      range(0, 9),
      flatMap(() => pipe(range(0, 7), rx.concatMapEager(never, 3)), 1),
    );
    expect(say(flow.subscribe())).toMatch(/^concurrency: concatMapEager is running 3 of 3 .* 4 items wait/);
  });

  test('expand', () => {
    const flow = pipe(
      rx.just(0),
      rx.expand((n) => (n === 0 ? [1, 2, 3, 4] : never()), { concurrency: 2 }),
    );
    expect(say(flow.subscribe())).toMatch(/^concurrency: expand is running 2 of 2 inner streams; 2 items wait/);
  });

  test('concatMap, over a source that cannot count what it has left', () => {
    expect(say(pipe(from(endless()), rx.concatMap(never)).subscribe())).toBe(
      'concurrency: concatMap is waiting for its one inner stream to end. If that one is endless, use flatMap or switchMap.',
    );
  });
});

describe('a consumer that requests nothing', () => {
  test('is blamed before a full operator', () => {
    expect(say(requesting(0, pipe(range(0, 200), flatMap(never))))).toBe(
      'no-demand: subscribe has a subscriber that requests nothing; 72 items wait. Call request(n) on its subscription, or cancel it.',
    );
  });

  test.each([
    ['at once', rx.pipe],
    ['after a stage', (source: rx.Flowable<number>) => pipe(source, map(String))],
    ['behind a merge', (source: rx.Flowable<number>) => rx.merge(source, never())],
    ['behind a concat', (source: rx.Flowable<number>) => concat(source, never())],
    ['behind a share', (source: rx.Flowable<number>) => pipe(source, map(String), rx.share())],
  ])('has each item of a live source counted once, %s', (_, build: any) => {
    const subject = new rx.PublishSubject<number>();
    const subscription = requesting(3, build(subject));
    for (let i = 0; i < 500; i++) subject.onNext(i);
    expect(say(subscription)).toMatch(/^no-demand: .*; 497 items wait/);
  });

  test('counts what it has not read of a replay', () => {
    const subject = new rx.ReplaySubject<number>();
    for (let i = 0; i < 500; i++) subject.onNext(i);
    expect(say(requesting(3, subject))).toMatch('497 items wait');
  });

  test('an iterator, before and after its first read', async () => {
    const items = range(0, 3)[Symbol.asyncIterator]();
    expect(say(items)).toMatch(/^no-demand: iterator is not being read\. /);
    await items.next();
    expect(say(items)).toMatch(/^no-demand: iterator is not being read; 2 items wait/);
  });
});

describe('a shared stream', () => {
  test('names the subscriber that holds it', () => {
    const shared = pipe(range(0, 1000), rx.publish());
    const fast = shared.subscribe();
    const slow = requesting(3, pipe(shared, map(String), rx.hide()));
    const connection = shared.connect();
    const text =
      'slow-subscriber: publish is held by the slowest of its 2 subscribers, which requests nothing: map → hide → subscribe; 997 items wait. Give that one onBackpressureBuffer, onBackpressureDrop or onBackpressureLatest, or cancel it.';
    expect([say(fast), say(connection)]).toEqual([text, text]);
    expect(say(slow)).toMatch(/^no-demand/);
  });

  test('is blamed when both its subscribers are inputs of one zip', () => {
    const shared = pipe(range(0, 1000), rx.share());
    const flow = zip([
      shared,
      pipe(
        shared,
        rx.filter((n) => n > 900),
      ),
    ]);
    expect(say(flow.subscribe())).toMatch(/^slow-subscriber: share .*: zip → subscribe;/);
  });

  test('is only quiet when its source is live, since each subscriber then has its own backlog', () => {
    const subject = new rx.PublishSubject<number>();
    const shared = pipe(subject, rx.share());
    const fast = shared.subscribe();
    requesting(0, shared);
    subject.onNext(1);
    expect(say(fast)).toMatch(/^quiet: PublishSubject/);
  });

  test('that is connected and has no subscriber says so', () => {
    expect(say(pipe(range(0, 300), rx.publish()).connect())).toMatch(
      /^no-demand: publish has no subscriber .*300 items/,
    );
  });

  test('that is not connected says so', () => {
    expect(say(pipe(range(0, 3), rx.publish()).subscribe())).toMatch(/^quiet: publish is not connected/);
  });
});

describe('an unread group or window', () => {
  test('whose subscriber requests nothing', () => {
    const groups = pipe(
      range(0, 1000),
      rx.groupBy(() => 'all'),
    );
    expect(say(groups.subscribe((group) => requesting(0, group)))).toMatch(
      /^unread-group: groupBy has 1 group that nobody is reading; \d+ items wait\. Read every group/,
    );
  });

  test('with no subscriber', () => {
    expect(say(pipe(unending(10), rx.windowCount(20)).subscribe())).toMatch(
      'unread-group: windowCount has 1 window that nobody is reading (1 with no subscriber); 10 items wait.',
    );
  });

  test('is not blamed for a call that hangs in its reader', () => {
    const flow = pipe(
      range(0, 1000),
      rx.groupBy(() => 'all'),
      flatMap(mapAsync(forever)),
    );
    expect(say(flow.subscribe())).toMatch(/^pending-call: mapAsync/);
  });
});

test.each([
  ['fused', range(0, 300)],
  ['not fused', pipe(range(0, 300), rx.hide())],
])('a zip that waits on one input, the other %s', (_, numbers) => {
  expect(say(zip([numbers, new rx.PublishSubject()]).subscribe())).toBe(
    'missing-input: zip is waiting for input 2 of 2, PublishSubject; 300 items wait. Make that input emit or end, or use combineLatest or withLatestFrom.',
  );
});

describe('a call that never settles', () => {
  test('in mapAsync, with the results that wait behind it', async () => {
    const flow = pipe(
      range(0, 100),
      mapAsync((n) => n || forever(), { concurrency: 4 }),
    );
    const subscription = flow.subscribe();
    await nextMacrotask();
    expect(say(subscription)).toMatch(/^pending-call: mapAsync is waiting for 1 call to settle; 99 items wait/);
  });

  test('in forEach', () => {
    expect(say(pipe(range(0, 100), map(String), forEach(forever)))).toMatch(
      /^pending-call: forEach is waiting for its callback to settle; 99 items wait/,
    );
  });

  test('in forEach, over the last item of a source that has ended', () => {
    expect(say(pipe(rx.just(1), rx.hide(), forEach(forever)))).toMatch(/^pending-call: forEach/);
  });

  test('as an inner stream', () => {
    expect(say(pipe(range(0, 100), rx.concatMap(forever)).subscribe())).toMatch(
      /^pending-call: concatMap is waiting for a promise to settle; 99 items wait/,
    );
  });

  test('as the inner stream of a switchMap', () => {
    expect(say(pipe(range(0, 3), rx.switchMap(forever)).subscribe())).toMatch(/^pending-call: switchMap is waiting/);
  });

  test.each<[string, rx.Flowable<unknown>]>([
    ['fromCallable', rx.fromCallable(forever)],
    ['using', rx.using(forever, never, () => {})],
    ['generateAsync', rx.generateAsync(forever, forever)],
    ['generateAsync', rx.generateAsync<never>(() => 0, forever)],
  ])('in the source %s', (name, source) => {
    const subscription = source.subscribe();
    expect(say(subscription)).toMatch(`pending-call: ${name} is waiting for its call`);
    expect(inspect(subscription).stages.map((stage) => stage.name)).toEqual([name, 'subscribe']);
  });
});

test('a destination that takes no more', () => {
  const sink = new Writable({ objectMode: true, highWaterMark: 4, write() {} });
  expect(say(pipe(range(0, 10), toWritable(sink), rx.toPromise()))).toMatch(
    /^destination: toWritable .*; 6 items wait/,
  );
});

test('a web stream that takes no more', async () => {
  const writing = pipe(range(0, 10), rx.toWritableStream(new WritableStream({ write: forever })));
  await nextMacrotask();
  expect(say(writing)).toMatch(/^destination: toWritableStream .*; 9 items wait/);
});

test("an operator of the user's that passes no demand on", () => {
  const deaf = rx.lift<number, never>((downstream) => ({
    onSubscribe: (upstream) => downstream.onSubscribe({ request() {}, cancel: () => upstream.cancel() }),
    onNext() {},
    onError() {},
    onComplete() {},
  }));
  expect(say(pipe(range(0, 10), deaf).subscribe())).toMatch(/^no-demand: lift has demand and requests nothing; 10/);
});

test.each([rx.timer, rx.interval])('a clock as the source: %p', (clock) => {
  expect(say(clock(1000, { scheduler: new TestScheduler() }).subscribe())).toMatch(`timer: ${clock.name} is waiting`);
});

test('a timer, but not that of a timeout', () => {
  const scheduler = new TestScheduler();
  const flow = pipe(range(0, 10), rx.rateLimit(2, 1000, { scheduler }), rx.timeout(5000, { scheduler }));
  expect(say(flow.subscribe())).toMatch(/^timer: rateLimit is waiting for its timer; 8 items wait/);
});

test('clean-up that never ends, between two sources and at the end', () => {
  const source = rx.create<never>((emitter) => {
    emitter.setCancellable(forever);
    emitter.onComplete();
  });
  expect(say(concat(source, range(0, 3)).subscribe())).toMatch(/^cleanup: concat/);
  expect(say(rx.using(String, rx.empty, forever).subscribe())).toMatch(/^cleanup: using/);
  expect(say(pipe(source, forEach(String)))).toMatch(/^cleanup: forEach/);
});

test('a quiet source is named, and not the notifier of a takeUntil', () => {
  const flow = pipe(new rx.PublishSubject(), map(String), rx.takeUntil(never()));
  expect(say(flow.subscribe())).toBe(
    'quiet: PublishSubject has demand and is quiet. Nothing holds it back; if it should emit, look there.',
  );
});
