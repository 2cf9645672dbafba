import { PassThrough, Writable } from 'node:stream';
import * as rx from '../../../index.js';
import { pipe, type Flowable } from '../../../index.js';
import { bindContext, fromReadable, toWritable } from '../../../operators/node/index.js';
import { TestScheduler, testSubscribe } from '../../../src/testing/index.js';
import { deferred } from '../../support/cleanup.js';
import { CONTEXTS } from '../../support/contexts.js';
import { turns } from '../../support/turns.js';

describe.each(CONTEXTS)('with %s', (_, as, current) => {
  /** Subscribes under a name, and promises the contexts in which the signals came. */
  const contextsOf = (name: string, source: Flowable<unknown>) =>
    new Promise<unknown[]>((resolve) => {
      const seen = new Set();
      const end = () => resolve([...seen.add(current())]);
      as(name, () => source.subscribe({ next: () => seen.add(current()), error: end, complete: end }));
    });
  const both = (source: Flowable<unknown>) => Promise.all([contextsOf('a', source), contextsOf('b', source)]);
  const own = [['a'], ['b']];

  test.each(['onComplete', 'onError'] as const)('bindContext covers the items and %s of a subject', async (end) => {
    const subject = new rx.PublishSubject<number>();
    const [bound, unbound] = [both(pipe(subject, bindContext())), both(subject)];
    as('emitter', () => {
      subject.onNext(1);
      subject[end](new Error());
    });
    expect([await bound, await unbound]).toEqual([own, [['emitter'], ['emitter']]]);
  });

  test('bindContext covers the later stages of a shared stream', async () => {
    const shared = pipe(rx.interval(1), rx.take(3), rx.share());
    const work = rx.concatMap(() => turns(1));
    expect(await both(pipe(shared, bindContext(), work))).toEqual(own);
  });

  test.each(['resolve', 'reject'] as const)('a promise that outlives a subscriber may %s', async (settle) => {
    const late = deferred<unknown>();
    const source = rx.from(late.promise);
    as('cancelled', () => source.subscribe().dispose());
    const contexts = both(source);
    as('settler', () => late[settle](1));
    expect(await contexts).toEqual(own);
  });

  test.each(['asyncScheduler', 'microtaskScheduler', 'trampolineScheduler', 'animationFrameScheduler'] as const)(
    '%s keeps subscriptions apart, also when they begin in one of its tasks',
    async (name) => {
      const scheduler = rx[name];
      const source = pipe(rx.concat([0], rx.timer(1, { scheduler })), rx.observeOn(scheduler));
      const contexts = await new Promise((resolve) =>
        as('outer', () => scheduler.schedule(() => resolve(both(source)))),
      );
      expect(contexts).toEqual(own);
    },
  );

  test('virtual time keeps subscriptions apart', async () => {
    const scheduler = new TestScheduler();
    const contexts = both(rx.intervalRange(0, 3, 1, { scheduler }));
    as('clock', () => scheduler.advanceTimeBy(9));
    expect(await contexts).toEqual(own);
  });

  test('frames that come from one timer keep subscriptions apart', async () => {
    const callbacks: (() => void)[] = [];
    Object.assign(globalThis, { requestAnimationFrame: (callback) => callbacks.push(callback) });
    const contexts = both(pipe(rx.just(1), rx.subscribeOn(rx.animationFrameScheduler)));
    Object.assign(globalThis, { requestAnimationFrame: undefined });
    as('frame', () => callbacks.forEach((callback) => callback()));
    expect(await contexts).toEqual(own);
  });

  test('writers that share a stream keep their contexts', async () => {
    const log = new Writable({ objectMode: true, highWaterMark: 1, write: (_, __, done) => void setImmediate(done) });
    const seen: unknown[] = [];
    const write = (name: string) => {
      const note = rx.doOnNext(() => seen.push(`${name} in ${current()}`));
      return contextsOf(name, pipe(rx.range(0, 3), note, toWritable(log, { end: false })));
    };
    expect(await Promise.all([write('a'), write('b')])).toEqual(own);
    expect(new Set(seen)).toEqual(new Set(['a in a', 'b in b']));
  });

  test('a reader does not get the context of whoever fills its stream', async () => {
    const stream = new PassThrough();
    const contexts = contextsOf('reader', fromReadable(stream));
    await turns(1);
    as('writer', () => stream.end('text'));
    expect(await contexts).toEqual(['reader']);
  });
});

test('live events go through bindContext as they come', () => {
  const [subject, seen] = [new rx.PublishSubject<number>(), jest.fn()];
  const subscriber = pipe(subject, bindContext(), rx.doOnNext(seen), testSubscribe(0));
  subject.onNext(1);
  expect([seen.mock.calls.length, subscriber.values]).toEqual([1, []]);
});

test('bindContext passes demand, dropped items and cancel through', () => {
  const cancelled = jest.fn();
  const odd = rx.filter((x: number) => x % 2 === 1);
  const subscriber = pipe(rx.range(0, 100), rx.doOnCancel(cancelled), bindContext(), odd, testSubscribe(2));
  subscriber.assertValues(1, 3).cancel();
  expect(cancelled).toHaveBeenCalledTimes(1);
});
