import { just, observeOn, pipe, range, throwError, asyncScheduler, intervalRange } from '../../../index.js';
import type { Publisher, Subscriber } from '../../../index.js';
import { TestScheduler, verifyPublisher, type VerifyPublisherOptions } from '../../../src/testing/index.js';
import { collectGarbage } from '../../support/garbage.js';
import { wrong } from '../../support/scenario-row.js';

type Defer = (task: () => void) => void;

const PACES: Record<string, Defer> = {
  synchronous: (task) => task(),
  'on microtasks': queueMicrotask,
  'on timers': (task) => void setTimeout(task, 1),
};

/** Each fault, the check that must find it, and what that check must say. */
const FAULTS = {
  'emits one item too many': ['1.1', /^rule 1\.1: onNext\(1\) was item 2, with 1 requested$/],
  'completes only when the demand is used up': ['1.2', /^rule 1\.2: waited .* for onComplete after 6 items$/],
  'completes from inside onNext': ['1.3', /^rule 1\.3: onComplete came while onNext was running$/],
  'completes when it fails': ['1.4', /^rule 1\.4: the failing publisher completed$/],
  'keeps its failure to itself': ['1.4', /^rule 1\.4: waited .* for onError/],
  'never completes': ['1.5', /^rule 1\.5: waited /],
  'loses its last item': ['1.5', /^rule 1\.5: onComplete came after 0 items, not 1$/],
  'completes again on request': ['1.7', /^rule 1\.7: on\w+ came after on\w+$/],
  'fails before onSubscribe': ['1.9', /^rule 1\.9: onError came before onSubscribe$/],
  'calls onSubscribe twice': ['1.9', /^rule 1\.9: onSubscribe came twice$/],
  'throws its failure from subscribe': ['1.9', /^rule 1\.9: subscribe threw Error: failed$/],
  'takes a null subscriber': ['1.9', /^rule 1\.9: subscribe\(null\) did not throw$/],
  'ignores a second subscriber': ['1.11', /^rule 1\.11: waited .* for onSubscribe$/],
  'lets one cancel stop every subscriber': ['1.11', /^rule 1\.11: waited .* second subscriber/],
  'loses requests made in onNext': ['3.2', /^rule 3\.2: waited .* after 1 items$/],
  recurses: ['3.3', /^rule 3\.3: onNext and request recursed to a depth of 2$/],
  'resumes on request after cancel': ['3.6', /^rule 3\.6: onNext\(1\) was item 2, with 1 requested before cancel$/],
  'throws on a second cancel': ['3.7', /^rule 3\.7: cancel\(\) threw Error: closed$/],
  'takes request(0)': ['3.9', /^rule 3\.9: waited .* in answer to request\(0\)/],
  'ignores cancel': ['3.12', /^rule 3\.12: (999 items came|items kept coming) after cancel$/],
  'keeps its subscribers': ['3.13', /^rule 3\.13: the subscriber is still held after cancel$/],
  'counts demand in 32 bits': ['3.17', /^rule 3\.17: waited /],
} as const;

type Fault = keyof typeof FAULTS;

/** A publisher that owes nothing to the library. It is correct but for the one fault. */
function counter(length: number | 'failing', defer: Defer, fault?: Fault): Publisher<number> {
  const has = (name: Fault) => fault === name;
  const kept: unknown[] = [];
  const shared = { subscribers: 0, stopped: false };
  const count = length === 'failing' ? 0 : length - Number(has('loses its last item'));

  function serve(subscriber: Subscriber<number>) {
    let [index, demand, cancelled, ended, running, invalid] = [0, 0, false, false, false, false];
    const live = () => !cancelled && !ended && !shared.stopped;
    const end = () => {
      ended = true;
      if (invalid) subscriber.onError(new RangeError('demand'));
      else if (length !== 'failing' || has('completes when it fails')) subscriber.onComplete();
      else if (!has('keeps its failure to itself')) subscriber.onError(new Error('failed'));
    };
    const drain = () => {
      if (running && !has('recurses')) return;
      running = true;
      const slack = index > 0 || demand > 0 ? Number(has('emits one item too many')) : 0;
      while (live() && !invalid && index < count && demand + slack > 0) {
        demand--;
        subscriber.onNext(index++);
      }
      running = false;
      const silent = has('never completes') || (has('completes only when the demand is used up') && demand > 0);
      if (live() && (invalid || (index >= count && !silent))) end();
    };
    const subscription = {
      request(n: number) {
        if (ended && has('completes again on request')) return defer(end);
        if (running && has('loses requests made in onNext')) return;
        if (running && has('recurses')) return void (demand++, drain());
        if (running && index === count && has('completes from inside onNext')) return end();
        if (has('resumes on request after cancel') && n === 1) cancelled = false;
        if (n <= 0 && !has('takes request(0)') && !has('resumes on request after cancel')) invalid = true;
        demand = has('counts demand in 32 bits') ? (demand + n) | 0 : demand + Math.max(0, n);
        defer(drain);
      },
      cancel() {
        if (cancelled && has('throws on a second cancel')) throw new Error('closed');
        cancelled = !has('ignores cancel');
        shared.stopped = has('lets one cancel stop every subscriber');
      },
    };
    if (length === 'failing' && has('fails before onSubscribe')) return end();
    subscriber.onSubscribe(subscription);
    if (has('calls onSubscribe twice')) subscriber.onSubscribe(subscription);
    defer(drain);
  }

  return {
    subscribe(subscriber) {
      if (!subscriber && has('takes a null subscriber')) return;
      if (!subscriber) throw new TypeError('no subscriber');
      if (length === 'failing' && has('throws its failure from subscribe')) throw new Error('failed');
      if (shared.subscribers++ > 0 && has('ignores a second subscriber')) return;
      if (has('keeps its subscribers')) kept.push(subscriber);
      defer(() => serve(subscriber));
    },
  };
}

const counters = (defer: Defer, fault?: Fault): VerifyPublisherOptions => ({
  create: (n) => counter(n, defer, fault),
  createFailed: () => counter('failing', defer, fault),
  collectGarbage,
});

const idsOf = (options: VerifyPublisherOptions) => verifyPublisher(options).map(({ name }) => name.split(' ')[0]);
const runAll = (options: VerifyPublisherOptions) => Promise.all(verifyPublisher(options).map(({ run }) => run()));
const runOne = (id: string, options: VerifyPublisherOptions) =>
  verifyPublisher(options)[idsOf(options).indexOf(id)].run();

describe.each(Object.entries(PACES))('a foreign publisher, %s', (_, defer) => {
  test('passes when it is correct', async () => {
    await expect(runAll(counters(defer))).resolves.toHaveLength(16);
  });

  test.concurrent.each(Object.entries(FAULTS))('fails when it %s', async (fault, [id, message]) => {
    // Only a check that must run out of time gets little of it, so a busy machine fails no other.
    const timeout = message.source.includes('waited') ? 500 : 4000;
    await expect(runOne(id, { ...counters(defer, fault as Fault), timeout })).rejects.toMatchObject({
      code: 'ERR_PROTOCOL_VIOLATION',
      message: expect.stringMatching(message),
    });
  });
});

test('every check has a fault that fails it', () => {
  expect(idsOf(counters(PACES.synchronous))).toEqual([...new Set(Object.values(FAULTS).map(([id]) => id))]);
});

test('a fault found in passing names both rules', async () => {
  await expect(runOne('3.2', counters(PACES.synchronous, 'recurses'))).rejects.toThrow(
    /^rule 3\.3: .* \(found while checking rule 3\.2\)$/,
  );
});

test('maxRecursion is a bound, not a switch', async () => {
  await expect(runOne('3.3', { ...counters(PACES.synchronous, 'recurses'), maxRecursion: 50 })).rejects.toThrow(
    'a depth of 51',
  );
});

test('checks that cannot be made are left out', () => {
  const ids = idsOf({ create: (n) => range(0, n) });
  expect(ids).not.toContain('1.4');
  expect(ids.includes('3.13')).toBe('gc' in globalThis);
});

test('a synchronous publisher is checked without sleeping', async () => {
  // A real timer of any length would show up as an active handle in some turn of the loop.
  const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length;
  const before = timers();
  let [most, done] = [0, false];
  const running = runAll({ create: (n) => range(0, n) }).finally(() => (done = true));
  for (; !done; await new Promise(setImmediate)) most = Math.max(most, timers());
  await running;
  expect(most).toBeLessThanOrEqual(before);
});

test('the library passes: across a scheduler, as a Single, and made asynchronously', async () => {
  const failed = throwError(() => new Error('failed'));
  const results = await Promise.all([
    runAll({ create: (n) => pipe(range(0, n), observeOn(asyncScheduler)), createFailed: () => failed }),
    runAll({ create: () => just(1), expectedCount: () => 1 }),
    runAll({ create: async (n) => (n > 0 ? just(1) : range(0, 0)), maxElements: 1 }),
  ]);
  expect(results.map((checks) => checks.length >= 14)).toEqual([true, true, true]);
});

test('advance stands in for real time, under fake timers too', async () => {
  const scheduler = new TestScheduler();
  await runAll({
    create: (n) => intervalRange(0, n, 60_000, { scheduler }),
    advance: () => scheduler.advanceTimeBy(60_000),
  });
  expect(scheduler.pendingTasks).toBe(0);
  jest.useFakeTimers();
  try {
    await runAll({ create: (n) => intervalRange(0, n, 60_000), advance: () => jest.advanceTimersByTime(60_000) });
    expect(jest.getTimerCount()).toBe(0);
  } finally {
    jest.useRealTimers();
  }
});

test('quietPeriod finds the late fault of a publisher that seemed synchronous', async () => {
  const create = (n: number): Publisher<number> => ({
    subscribe(subscriber) {
      range(0, n).subscribe(subscriber);
      setTimeout(() => subscriber.onComplete(), 10);
    },
  });
  await expect(runOne('1.7', { create, quietPeriod: 50 })).rejects.toThrow('rule 1.7');
});

test.each([
  'create',
  'createFailed',
  'maxElements',
  'expectedCount',
  'maxRecursion',
  'timeout',
  'quietPeriod',
  'advance',
])('a bad %s is refused by name', (option) => {
  expect(() => verifyPublisher({ create: (n) => range(0, n), [option]: wrong(-1) })).toThrow(
    `verifyPublisher: ${option} must be`,
  );
});
