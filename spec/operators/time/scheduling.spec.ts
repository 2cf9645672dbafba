import {
  asyncScheduler,
  count,
  create,
  defer,
  hide,
  just,
  map,
  microtaskScheduler,
  observeOn,
  pipe,
  range,
  subscribeOn,
  throwError,
  toPromise,
  trampolineScheduler,
  unsubscribeOn,
  empty,
  type Flowable,
} from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { Timeline } from './timeline.js';

let t: Timeline;
beforeEach(() => void (t = new Timeline()));

describe('observeOn', () => {
  test('delivers items, completion and errors only from a task', () => {
    const sources: Flowable<number>[] = [just(1), empty(), throwError(() => 'boom')];
    const probes = sources.map((source) => pipe(source, observeOn(t.scheduler), testSubscribe()));
    for (const probe of probes) probe.assertSubscribed().assertNoValues().assertNoErrors().assertNotComplete();
    t.scheduler.triggerActions();
    probes[0].assertResult(1);
    probes[1].assertResult();
    probes[2].assertFailure('boom');
  });

  test('a later request is served from a task too, and no task waits for it', () => {
    const probe = pipe(range(1, 2), observeOn(t.scheduler), testSubscribe(0));
    expect(t.scheduler.pendingTasks).toBe(0);
    probe.requestMore(2).assertNoValues();
    t.scheduler.triggerActions();
    probe.assertResult(1, 2);
  });

  test('an error waits behind items that are not requested yet', () => {
    expect(t.run(pipe(t.source('1:a 2:b 3:#'), observeOn(t.scheduler)), { 10: 1, 20: 1 })).toBe('10:a 20:b 20:#boom');
  });

  test.each([
    [undefined, 128],
    [4, 4],
  ])('with a prefetch of %s it reads %d ahead, and runs no callback across the boundary', (prefetch, ahead) => {
    let read = 0;
    const probe = pipe(
      range(0, 1000),
      map(() => read++),
      observeOn(t.scheduler, { prefetch }),
      testSubscribe(0),
    );
    expect(read).toBe(ahead);
    probe.requestMore(ahead * 0.75);
    t.scheduler.triggerActions();
    expect(read).toBe(ahead * 1.75);
  });

  test('a burst costs one task', () => {
    const scheduler = t.watched();
    t.run(pipe(range(0, 1000), hide(), observeOn(scheduler)));
    expect(scheduler.timers).toBe(1);
  });

  test('a task gives way after 4 ms of slow items', () => {
    let now = 0;
    const scheduler = { ...t.watched(), now: () => now };
    const tasks: number[] = [];
    pipe(range(0, 100), observeOn(scheduler)).subscribe(() => {
      now += 5;
      tasks.push(scheduler.timers);
    });
    t.scheduler.triggerActions();
    expect(new Set(tasks).size).toBe(100);
  });

  test('on asyncScheduler an endless stream lets a timer run', async () => {
    let items = 0;
    const subscription = pipe(range(0, Infinity), observeOn(asyncScheduler)).subscribe(() => items++);
    while (items === 0) await new Promise((resolve) => setTimeout(resolve));
    subscription.dispose();
    const atCancel = items;
    await new Promise((resolve) => setImmediate(resolve));
    expect(items).toBe(atCancel);
  });

  test.each([
    ['microtasks', microtaskScheduler],
    ['the trampoline', trampolineScheduler],
  ])('a million items pass on %s', async (_, scheduler) => {
    expect(await pipe(range(0, 1_000_000), hide(), observeOn(scheduler), count(), toPromise())).toBe(1_000_000);
  });

  test('a cancel reaches the source at once, and removes the task', () => {
    const input = manual();
    const probe = pipe(input.source, observeOn(t.scheduler), testSubscribe());
    input.next('a');
    probe.cancel();
    expect([input.teardowns, t.scheduler.pendingTasks]).toEqual([1, 0]);
  });
});

describe('subscribeOn', () => {
  test('hands out the subscription at once, and subscribes from a task with the demand so far', () => {
    const input = manual();
    const probe = pipe(input.source, subscribeOn(t.scheduler), testSubscribe(1)).assertSubscribed().requestMore(2);
    expect(input.subscriptions).toBe(0);
    t.scheduler.triggerActions();
    probe.requestMore(4);
    input.next('a');
    probe.assertValues('a');
    expect(input.requests).toEqual([3, 4]);
  });

  test('a cancel before the task removes it', () => {
    const input = manual();
    pipe(input.source, subscribeOn(t.scheduler), testSubscribe()).cancel();
    expect([t.scheduler.pendingTasks, input.subscriptions]).toEqual([0, 0]);
  });

  test('works with a scheduler that runs the task at once', () => {
    pipe(
      defer(() => [1, 2]),
      subscribeOn(trampolineScheduler),
      testSubscribe(),
    ).assertResult(1, 2);
  });
});

describe('unsubscribeOn', () => {
  test('cancels from a task, and drops what comes until then', () => {
    const input = manual();
    const probe = pipe(input.source, unsubscribeOn(t.scheduler), testSubscribe()).cancel();
    input.next('late');
    expect(input.teardowns).toBe(0);
    t.scheduler.triggerActions();
    expect(input.teardowns).toBe(1);
    probe.assertNoValues();
  });

  test('schedules nothing when the source ends by itself', () => {
    pipe(just(1), unsubscribeOn(t.scheduler), testSubscribe()).assertResult(1).cancel();
    expect(t.scheduler.pendingTasks).toBe(0);
  });

  test('an endless synchronous source is stopped all the same, and torn down once', () => {
    let [emitted, teardowns] = [0, 0];
    const endless = create((emitter) => {
      while (!emitter.isDisposed) emitter.onNext(emitted++);
      return () => teardowns++;
    });
    const controller = new AbortController();
    pipe(endless, unsubscribeOn(t.scheduler)).subscribe(() => controller.abort(), controller);
    t.scheduler.triggerActions();
    expect([emitted, teardowns]).toEqual([1 + 1024, 1]);
  });
});
