import {
  create,
  defer,
  just,
  pipe,
  retry,
  take,
  throwError,
  trampolineScheduler,
  type RetryOptions,
} from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { Timeline } from '../time/timeline.js';

let t: Timeline;
beforeEach(() => void (t = new Timeline()));
afterEach(() => void jest.restoreAllMocks());

/** Fails with 1, 2, … up to `failures`, and then emits `'ok'`. */
function flaky(failures: number) {
  let runs = 0;
  const failing = throwError(() => runs);
  return defer(() => (++runs > failures ? just('ok') : failing));
}

/** The waits between the attempts at a source that always fails. */
function waits(options: RetryOptions) {
  const times: number[] = [];
  t.run(
    pipe(
      throwError(() => times.push(t.scheduler.now())),
      retry({ ...t.o, ...options }),
    ),
  );
  return times.slice(1).map((time, i) => time - times[i]);
}

test('the count is of retries, and the last error is passed on', () => {
  pipe(flaky(2), retry(2), testSubscribe()).assertResult('ok');
  pipe(flaky(3), retry(2), testSubscribe()).assertFailure(3);
  pipe(flaky(1), retry(0), testSubscribe()).assertFailure(1);
});

test('each subscriber has its own count', () => {
  const flow = pipe(t.source('1:a 2:#'), retry(1));
  expect([t.run(flow), t.run(flow)]).toEqual(['1:a 3:a 4:#boom', '1:a 3:a 4:#boom']);
});

test('`when` gets each error with its attempt, while the count lasts', () => {
  const when = jest.fn((_error: unknown, attempt: number) => attempt < 3);
  pipe(flaky(9), retry({ when }), testSubscribe()).assertFailure(3);
  pipe(flaky(9), retry({ when, count: 1 }), testSubscribe()).assertFailure(2);
  expect(when.mock.calls).toEqual([
    [1, 1],
    [2, 2],
    [3, 3],
    [1, 1],
  ]);
});

test('the wait is constant, or grows by the factor up to maxDelay', () => {
  expect(waits({ count: 3, delay: 10 })).toEqual([10, 10, 10]);
  expect(waits({ count: 5, delay: 10, factor: 3, maxDelay: 200 })).toEqual([10, 30, 90, 200, 200]);
});

test('a factor that overflows still gives a wait', () => {
  expect(new Set(waits({ count: 1100, delay: 0, factor: 2 }))).toEqual(new Set([0]));
  expect(waits({ count: 1100, delay: 1, factor: 2, maxDelay: 50 }).slice(1098)).toEqual([50, 50]);
});

test('jitter cuts a random share of each wait, also at maxDelay', () => {
  jest.spyOn(Math, 'random').mockReturnValueOnce(0).mockReturnValueOnce(0.5).mockReturnValueOnce(0.75);
  expect(waits({ count: 3, delay: 100, factor: 2, maxDelay: 200, jitter: 0.5 })).toEqual([100, 150, 125]);
});

test('a delay of 0 retries from a task', () => {
  const probe = pipe(flaky(1), retry({ ...t.o, delay: 0 }), testSubscribe()).assertNoValues();
  t.scheduler.triggerActions();
  probe.assertResult('ok');
});

test('resetOnSuccess starts the count and the backoff afresh at each item', () => {
  const scripts = ['0:#', '0:#', '0:a 0:#', '0:#', '0:#'];
  const flow = pipe(
    defer(() => t.source(scripts.shift()!)),
    retry({ ...t.o, count: 2, delay: 10, factor: 2, resetOnSuccess: true }),
  );
  expect(t.run(flow)).toBe('30:a 60:#boom');
});

test('unmet demand goes to the next attempt, with what was requested during the wait', () => {
  const input = manual();
  const probe = pipe(input.source, retry({ ...t.o, delay: 10 }), testSubscribe(3));
  input.next('a');
  input.error('boom');
  probe.requestMore(5);
  t.scheduler.advanceTimeBy(10);
  expect(input.requests).toEqual([3, 7]);
});

test('a cancel during the wait removes the timer', () => {
  pipe(flaky(1), retry({ ...t.o, delay: 10 }), testSubscribe()).cancel();
  expect(t.scheduler.pendingTasks).toBe(0);
});

test('an attempt is torn down before the next, and a cancel ends the loop', () => {
  const events: string[] = [];
  const source = create((emitter) => {
    emitter.onNext(events.push('start'));
    emitter.tryOnError('boom');
    return () => events.push('teardown');
  });
  pipe(source, retry(), take(2), testSubscribe()).assertResult(1, 3);
  expect(events).toEqual(['start', 'teardown', 'start', 'teardown']);
});

test('a million synchronous failures keep the stack flat', () => {
  pipe(flaky(1_000_000), retry(), testSubscribe()).assertResult('ok');
  pipe(flaky(50_000), retry({ delay: 0, scheduler: trampolineScheduler }), testSubscribe()).assertResult('ok');
});
