import * as rx from '../../index.js';
import { flatMap, forEach, from, map, mapAsync, never, pipe, range } from '../../index.js';
import { inspect, watchStalls, type Snapshot } from '../../inspect/index.js';
import { TestScheduler } from '../../src/testing/index.js';
import { runNode } from '../examples/run-example.js';
import { collectGarbage } from '../support/garbage.js';
import { takeUndeliverable } from '../support/reported.js';
import { wrong } from '../support/scenario-row.js';
import { endless, forever, requesting } from './support.js';

let scheduler: TestScheduler;
let stalls: Snapshot[];
let watch: rx.Disposable;

beforeEach(() => {
  scheduler = new TestScheduler();
  stalls = [];
  watch = watchStalls({ after: 1000, scheduler, sites: false, onStall: (snapshot) => stalls.push(snapshot) });
});
afterEach(() => watch.dispose());

const kinds = () => stalls.map(({ verdict }) => verdict.kind);
const pass = (ms: number) => scheduler.advanceTimeByAsync(ms);
const sleep = (ms: number) => new Promise<void>((resolve) => scheduler.schedule(resolve, ms));
const ticks = (period = 100) => rx.interval(period, { scheduler });

test('warns once for each stalled pipeline, when the time is up', async () => {
  pipe(range(0, 200), flatMap(never)).subscribe();
  requesting(0, range(0, 3));
  await pass(999);
  expect(stalls).toEqual([]);
  await pass(1);
  expect(kinds()).toEqual(['concurrency', 'no-demand']);
  await pass(10_000);
  expect(stalls).toHaveLength(2);
});

test.each<[string, string, () => unknown]>([
  ['a backlog that keeps growing', 'no-demand', () => requesting(1, pipe(ticks(), map(String)))],
  ['a backlog in front of forEach', 'pending-call', () => pipe(ticks(), map(String), forEach(forever))],
  ['a backlog that a zip reads in place', 'missing-input', () => rx.zip([ticks(), never()]).subscribe()],
  ['a generator that is no longer read', 'concurrency', () => pipe(from(endless()), flatMap(never, 2)).subscribe()],
  ['the last item, in a call', 'pending-call', () => pipe(rx.just(1), mapAsync(forever)).subscribe()],
  [
    'inner streams shut out by 128 that flow',
    'concurrency',
    () =>
      pipe(
        range(0, 200),
        flatMap(() => ticks(400)),
      ).subscribe(),
  ],
  [
    'a stall after a good start',
    'pending-call',
    () =>
      pipe(
        range(0, 99),
        forEach((n) => (n < 5 ? sleep(300) : forever())),
      ),
  ],
])('notices %s', async (_, kind, start) => {
  const handle = start();
  await pass(3000);
  expect([kinds(), handle]).toEqual([[kind], expect.anything()]);
});

test.each<[string, () => unknown]>([
  ['a quiet source', () => pipe(new rx.PublishSubject(), flatMap(never)).subscribe()],
  ['a promise that takes long', () => rx.firstValueFrom(forever())],
  [
    'a slow forEach over an array',
    () =>
      pipe(
        range(0, 99),
        forEach(() => sleep(700)),
      ),
  ],
  [
    'a slow forEach over a generator',
    () =>
      pipe(
        from(endless()),
        map(String),
        forEach(() => sleep(700)),
      ),
  ],
  [
    'slow calls into a reducer',
    () =>
      pipe(
        from(endless()),
        mapAsync(() => sleep(700)),
        rx.count(),
      ).subscribe(),
  ],
  [
    'slow calls whose results are dropped',
    () =>
      pipe(
        from(endless()),
        rx.filterAsync(() => sleep(700).then(() => false)),
      ).subscribe(),
  ],
  [
    'a consumer that is slower than its live source',
    () =>
      pipe(
        ticks(),
        forEach(() => sleep(700)),
      ),
  ],
  [
    'a long inner stream that flows',
    () =>
      pipe(
        range(0, 9),
        rx.concatMap(() => pipe(ticks(), rx.ignoreElements())),
      ).subscribe(),
  ],
  ['a zip that is paced by a clock', () => rx.zip([from(endless()), ticks(700)]).subscribe()],
  [
    'groups that are passed over',
    () =>
      pipe(
        ticks(),
        rx.groupBy((n) => n % 2),
      ).subscribe(),
  ],
  [
    'a subscriber that requests now and then',
    () => {
      const subscription = requesting(0, pipe(range(0, 99), map(String), rx.filter(Boolean)));
      return ticks(700).subscribe(() => subscription.request(1));
    },
  ],
  [
    'a pipeline that is cancelled in time',
    () => {
      const subscription = requesting(0, range(0, 3));
      return scheduler.schedule(() => subscription.cancel(), 900);
    },
  ],
])('leaves alone %s', async (_, start) => {
  const handle = start();
  await pass(6000);
  expect([kinds(), handle]).toEqual([[], expect.anything()]);
});

test('a pipeline that it watches gives the same items and the same end', async () => {
  const slowly = (source: rx.Flowable<number>) =>
    pipe(
      source,
      mapAsync((n) => sleep(400).then(() => n)),
      rx.toList(),
      rx.toPromise(),
    );
  const whole = slowly(range(0, 5));
  const failed = slowly(
    rx.concat(
      range(0, 2),
      rx.throwError(() => 'boom'),
    ),
  ).catch((error) => error);
  await pass(3000);
  expect([await whole, await failed, stalls]).toEqual([[0, 1, 2, 3, 4], 'boom', []]);
});

describe('keeps no pipeline alive', () => {
  function abandon(then: (subscription: rx.Subscription) => unknown = () => {}) {
    const mapper = (n: number) => n;
    const subscription = requesting(0, pipe(range(0, 3), map(mapper)));
    return Promise.resolve().then(() => (then(subscription), new WeakRef(mapper)));
  }

  test('and still reports a stalled one that has been collected', async () => {
    const mapper = await abandon();
    await collectGarbage();
    expect(mapper.deref()).toBeUndefined();
    await pass(1000);
    expect(stalls.map(({ verdict }) => verdict.text)).toEqual([expect.stringContaining('3 items wait')]);
  });

  test.each<[string, (subscription: rx.Subscription) => void]>([
    ['was cancelled', (subscription) => subscription.cancel()],
    ['ran to its end', (subscription) => subscription.request(3)],
  ])('but not one that %s before that', async (_, then) => {
    const mapper = await abandon(then);
    await collectGarbage();
    await pass(2000);
    expect([mapper.deref(), stalls]).toEqual([undefined, []]);
  });
});

test('two watches do not disturb each other, and one that is disposed leaves no trace', async () => {
  const listeners = process.listenerCount('beforeExit');
  const onStall = jest.fn();
  const second = watchStalls({ after: 500, scheduler, onStall });
  const subscription = requesting(0, range(0, 3));
  await pass(250);
  second.dispose();
  await pass(750);
  expect([kinds(), onStall.mock.calls, process.listenerCount('beforeExit')]).toEqual([['no-demand'], [], listeners]);
  subscription.request(3);
  expect(inspect(subscription).verdict.kind).toBe('ended');
});

test('what onStall throws is reported, and the watch goes on', async () => {
  const failing = watchStalls({ after: 100, scheduler, onStall: () => Promise.reject('boom') });
  const handles = [requesting(0, range(0, 3)), requesting(0, range(0, 3))];
  await pass(200);
  failing.dispose();
  expect(takeUndeliverable()).toEqual(handles.map(() => 'boom'));
});

test.each([{ after: 0 }, { after: NaN }, { after: '5' }, { onStall: 1 }, { sites: 1 }, { scheduler: {} }, 5])(
  'refuses %p',
  (options) => expect(() => watchStalls(wrong(options))).toThrow(/^watchStalls: /),
);

test('lets Node exit, and first warns about what is left waiting', () => {
  const program = `
    import { flatMap, never, range } from 'rxflume';
    import { watchStalls } from 'rxflume/inspect';
    watchStalls({ after: 3_600_000 });
    range(0, 200).pipe(flatMap(() => never())).subscribe();
    never().subscribe();
    setTimeout(gc, 1);`;
  const { status, stderr } = runNode(['--expose-gc', '--input-type=module', '-e', program]);
  expect(status).toBe(0);
  expect(stderr.match(/^rxflume: .*/gm)).toEqual([
    expect.stringMatching(/stalled\. flatMap \(.*:5:\d+\) is running 128/),
  ]);
});
