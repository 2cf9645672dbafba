import { getEventListeners } from 'node:events';
import * as rx from '../../index.js';
import type { Flowable } from '../../index.js';
import { Recorder } from '../support/recorder.js';
import { takeUndeliverable } from '../support/reported.js';
import { turns } from '../support/turns.js';
import { expectOfEach, operatorRows, Rig, rows } from './every-row.js';

/** A synchronous source of 10,000 items that cancels the subscriber while it makes item number `at`. */
function interrupted(at: number) {
  const recorder = new Recorder();
  const probe = { started: 0, stopped: 0, afterCancel: 0, cancelled: false };
  const source = rx.generate<number, number>(
    () => (probe.started++, 0),
    (i, emitter) => {
      if (probe.cancelled) probe.afterCancel++;
      if (i === at) {
        probe.cancelled = true;
        recorder.cancel();
      }
      if (i < 10_000) emitter.onNext(i);
      else emitter.onComplete();
      return i + 1;
    },
    { dispose: () => void probe.stopped++ },
  );
  return { recorder, probe, source };
}

const HOLDERS = Object.entries<(inner: Flowable<number>) => Flowable<unknown>>({
  'on its own': (inner) => inner,
  'inside flatMap, concatMap and switchMap': (inner) =>
    rx.pipe(
      rx.range(0, 2),
      rx.flatMap(() =>
        rx.pipe(
          rx.range(0, 2),
          rx.concatMap(() => rx.switchMap(() => inner)(rx.range(0, 2))),
        ),
      ),
    ),
  'inside concatMapEager, exhaustMap and expand': (inner) =>
    rx.pipe(
      rx.range(0, 2),
      rx.concatMapEager(() =>
        rx.exhaustMap(() => rx.expand((x) => (x === -1 ? inner : []))(rx.just(-1)))(rx.range(0, 2)),
      ),
    ),
});

// These are meant to cancel later, or cannot be cancelled, or hear of a cancel through a web stream's promises.
const LATE = /^(unsubscribeOn|refCount with a grace|getSync|toWritableStream|toTransformStream)/;
const prompt = operatorRows.filter((row) => !row.keepsSource && !LATE.test(row.name));

describe.each(HOLDERS)('a running synchronous source %s', (_, hold) => {
  test.each([1, 200])('makes nothing after a cancel at item %d, and is cleaned up once', (at) =>
    expectOfEach(prompt, async (row) => {
      const { recorder, probe, source } = interrupted(at);
      await new Rig(row).record(hold(source), [], recorder);
      recorder.cancel();
      takeUndeliverable();
      expect(probe).toMatchObject({ afterCancel: 0, stopped: probe.started });
    }),
  );
});

type Ending = 'completes' | 'fails' | 'goes on';
const tail = (ending: Ending) =>
  ({ completes: rx.empty(), fails: rx.throwError(() => 'boom'), 'goes on': rx.never() })[ending];

const RESOURCES = Object.entries<(ending: Ending, release: () => void) => Flowable<never>>({
  "create's teardown": (ending, release) =>
    rx.create((emitter) => {
      tail(ending).subscribe({ error: (error) => emitter.onError(error), complete: () => emitter.onComplete() });
      return release;
    }),
  "using's release": (ending, release) =>
    rx.using(
      () => 0,
      () => tail(ending),
      release,
    ),
  "using's async release": (ending, release) =>
    rx.using(
      () => 0,
      () => tail(ending),
      () => turns(1).then(release),
    ),
});

const FOLLOWERS: [string, Ending, (first: Flowable<never>, next: Flowable<never>) => Flowable<unknown>][] = [
  ['concat', 'completes', rx.concat],
  ['concatDelayError', 'fails', (first, next) => rx.onErrorComplete()(rx.concatDelayError(first, next))],
  ['andThen', 'completes', (first, next) => rx.andThen(next)(first)],
  ['switchIfEmpty', 'completes', (first, next) => rx.switchIfEmpty(next)(first)],
  ['concatAll', 'completes', (first, next) => rx.concatAll()(rx.just(first, next))],
  ['mergeAll, one at a time', 'completes', (first, next) => rx.mergeAll({ concurrency: 1 })(rx.just(first, next))],
  [
    'concatMapEager, one at a time',
    'completes',
    (first, next) =>
      rx.pipe(
        rx.just(first, next),
        rx.concatMapEager((x) => x, 1),
      ),
  ],
  ['delaySubscription', 'completes', (first, next) => rx.delaySubscription(first)(next)],
  ['onErrorResumeNext', 'fails', (first, next) => rx.onErrorResumeNext(() => next)(first)],
  ['repeat', 'completes', (first, next) => rx.repeat(2)(inTurn(first, next))],
  ['repeatWhen', 'completes', (first, next) => rx.repeatWhen(rx.take(2))(inTurn(first, next))],
  ['retry', 'fails', (first, next) => rx.retry(1)(inTurn(first, next))],
  ['retryWhen', 'fails', (first, next) => rx.retryWhen((errors) => errors)(inTurn(first, next))],
  ['switchAll', 'goes on', (first, next) => rx.switchAll()(rx.just(first, next))],
];

const inTurn = (...runs: Flowable<never>[]) => rx.defer(() => runs.shift()!);

describe.each(RESOURCES)('%s', (kind, resource) => {
  // A cancel has no way to wait.
  const followers = FOLLOWERS.filter(([, ending]) => ending !== 'goes on' || !kind.includes('async'));

  test.each(followers)('finishes before %s subscribes to the next stream', async (_, ending, follow) => {
    const events: string[] = [];
    const next = rx.defer(() => (events.push('next'), rx.empty()));
    const recorder = new Recorder().attach(
      follow(
        resource(ending, () => void events.push('released')),
        next,
      ),
    );
    await turns(3);
    expect({ events, end: recorder.end }).toEqual({ events: ['released', 'next'], end: 'complete' });
  });
});

test('after a cancel from onSubscribe, no source is started and no callback runs', () =>
  expectOfEach(
    rows.filter((row) => !row.callsAfterCancel && !row.keepsSource && !LATE.test(row.name)),
    async (row) => {
      let cancelled = false;
      const late: string[] = [];
      const note = (what: string) => void (cancelled && late.push(what));
      const rig = new Rig(row, (callback) => ((...args) => (note('a callback'), callback(...args))) as typeof callback);
      const source = rx.hide()(rx.defer(() => (note('the source'), [1, 2])));
      rig.build(source, [1, 2]).subscribe({
        onSubscribe(subscription) {
          subscription.request(1);
          subscription.cancel();
          cancelled = true;
        },
        onNext: () => note('an item'),
        onError: () => note('an error'),
        onComplete: () => note('completion'),
      });
      await rig.settle();
      // The rows that are meant to fail find their subscriber gone.
      takeUndeliverable();
      expect({ late, timers: rig.scheduler.pendingTasks }).toEqual({ late: [], timers: 0 });
    },
  ));

test('any number of subscriptions on one signal cost one listener, and an abort ends them all', async () => {
  const stop = new AbortController();
  const { signal } = stop;
  const source = new rx.PublishSubject<number>();
  const ends = Array.from({ length: 50 }).flatMap(() => {
    source.subscribe({}, { signal });
    rx.pipe(source, rx.takeUntil(signal)).subscribe();
    return [rx.forEach(String, { signal })(source), rx.lastValueFrom(source, { signal })];
  });
  source.subscribe({}, { signal }).dispose();
  expect(getEventListeners(signal, 'abort')).toHaveLength(1);
  stop.abort('stop');
  expect(await Promise.allSettled(ends)).toEqual(ends.map(() => ({ status: 'rejected', reason: 'stop' })));
  expect([source.hasSubscribers, getEventListeners(signal, 'abort')]).toEqual([false, []]);
});

test('an item that one teardown pushes into another input goes nowhere', () => {
  const subject = new rx.PublishSubject<number>();
  const outer = rx.create<number>((emitter) => (emitter.onNext(0), () => subject.onNext(1)));
  const recorder = new Recorder().attach(rx.flatMap(() => rx.hide()(subject))(outer));
  recorder.cancel();
  expect({ values: recorder.values, listening: subject.hasSubscribers }).toEqual({ values: [], listening: false });
});
