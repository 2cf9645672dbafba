import { concat, from, just, never, pipe, range, throwError, TimeoutError } from '../../../index.js';
import { IDLE } from '../../../src/stages/stage.js';
import { TestSubscriber, testSubscribe, type ErrorMatcher } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { wrong } from '../../support/scenario-row.js';

type Probe = TestSubscriber<unknown>;

const boom = new RangeError('boom');
const failedWith = (error: unknown) =>
  pipe(
    concat(
      [1],
      throwError(() => error),
    ),
    testSubscribe<unknown>(),
  );

const STATES: Record<string, () => Probe> = {
  fresh: () => new TestSubscriber(),
  open: () => pipe(range(1, 9), testSubscribe<unknown>(1)),
  cancelled: () => STATES.open().cancel(),
  completed: () => pipe(just(1), testSubscribe<unknown>()),
  failed: () => failedWith(boom),
};

test.each<[string, unknown[], string]>([
  ['assertValues', [1], 'open cancelled completed failed'],
  ['assertValues', [], 'fresh'],
  ['assertValues', [1, undefined], ''],
  ['assertValue', [1], 'open cancelled completed failed'],
  ['assertValue', [undefined], ''],
  ['assertValueCount', [1], 'open cancelled completed failed'],
  ['assertNoValues', [], 'fresh'],
  ['assertValuesAndClear', [2], ''],
  ['assertResult', [1], 'completed'],
  ['assertResult', [], ''],
  ['assertFailure', [boom, 1], 'failed'],
  ['assertFailure', [boom], ''],
  ['assertError', [], 'failed'],
  ['assertError', [undefined], ''],
  ['assertNoErrors', [], 'fresh open cancelled completed'],
  ['assertComplete', [], 'completed'],
  ['assertNotComplete', [], 'fresh open cancelled failed'],
  ['assertSubscribed', [], 'open cancelled completed failed'],
  ['assertCancelled', [], 'cancelled'],
])('%s(%j) holds only when: %s', (method, args, states) => {
  const holds = (probe: Probe) => {
    try {
      return probe[method](...args) === probe;
    } catch (error) {
      expect(error).toMatchObject({ code: 'ERR_ASSERTION' });
      return false;
    }
  };
  expect(
    Object.keys(STATES)
      .filter((state) => holds(STATES[state]()))
      .join(' '),
  ).toBe(states);
});

test('assertValuesAndClear forgets the values', () => {
  expect(STATES.open().assertValuesAndClear(1).requestMore(2).values).toEqual([2, 3]);
});

test('a failure shows the first difference and what came, with the error as its cause', () => {
  expect(() => pipe(from([1, { a: ['x'] }]), testSubscribe<unknown>()).assertValues(1, 2)).toThrow(
    'Expected values [1, 2] (2 at index 1, not { a: ["x"] }); got values [1, { a: ["x"] }] and completion',
  );
  expect(() => STATES.failed().assertComplete()).toThrow(expect.objectContaining({ cause: boom }));
});

test.each<[ErrorMatcher, ErrorMatcher]>([
  [RangeError, TypeError],
  [Error, TimeoutError],
  ['boom', 'boo'],
  [/^bo/g, /^oo/],
  [new RangeError('boom'), new Error('boom')],
  [(error) => error === boom, () => false],
])('an error matches %p and not %p', (right, other) => {
  failedWith(boom).assertError(right).assertError(right);
  expect(() => failedWith(boom).assertError(other)).toThrow('Expected the error');
});

test('an error may be any value', () => {
  class Refusal {}
  for (const error of [undefined, null, 0, 'text', { status: 500 }]) failedWith(error).assertError(error);
  failedWith(new Refusal()).assertError(Refusal);
  expect(() => failedWith(null).assertError(undefined)).toThrow('Expected the error undefined');
});

test.each<[string, (probe: Probe) => void]>([
  ['onComplete came before onSubscribe', (probe) => probe.onComplete()],
  ['onSubscribe came twice', (probe) => (probe.onSubscribe(IDLE), probe.onSubscribe(IDLE))],
  ['2 came without demand', (probe) => (probe.onSubscribe(IDLE), probe.onNext(1), probe.onNext(2))],
  ['onNext came after the end', (probe) => (probe.onSubscribe(IDLE), probe.onComplete(), probe.onNext(1))],
])('every assertion fails once %s', (fault, misbehave) => {
  const probe = new TestSubscriber(1);
  misbehave(probe);
  expect(() => probe.assertNoErrors()).toThrow(`The source broke the protocol: ${fault}`);
});

test('a request or cancel from before the subscription is kept for it', () => {
  const source = manual();
  source.source.subscribe(new TestSubscriber(1).requestMore(2));
  source.source.subscribe(new TestSubscriber().cancel());
  expect([source.requests, source.active]).toEqual([[3], 1]);
});

test('awaitCount and awaitDone wait for their signals', async () => {
  const source = manual();
  const probe = pipe(source.source, testSubscribe());
  setImmediate(() => source.next(1, 2));
  (await probe.awaitCount(2)).assertValues(1, 2).assertNotComplete();
  setImmediate(source.complete);
  expect(await Promise.all([probe.awaitDone(Infinity), probe.awaitCount(9)])).toEqual([probe, probe]);
  probe.assertComplete();
});

test('waiting times out on the real clock, even under fake timers', async () => {
  jest.useFakeTimers();
  const waiting = pipe(concat([1], never()), testSubscribe()).awaitDone(1);
  await expect(waiting).rejects.toThrow(
    new TimeoutError('awaitDone: still waiting after 1 ms; got values [1] and no end'),
  );
  jest.useRealTimers();
});

test('bad arguments are refused by name', () => {
  expect(() => new TestSubscriber(-1)).toThrow('TestSubscriber: initialRequest must be');
  expect(() => testSubscribe(0.5)).toThrow('testSubscribe: initialRequest must be');
  expect(() => testSubscribe()(wrong([]))).toThrow('testSubscribe: source must be');
  expect(() => new TestSubscriber().requestMore(0)).toThrow('requestMore: n must be');
  expect(() => new TestSubscriber().awaitCount(-1)).toThrow('awaitCount: count must be');
  expect(() => new TestSubscriber().awaitDone(NaN)).toThrow('awaitDone: timeout must be');
});

test('an async matcher is refused, because its promise would always match', () => {
  const subscriber = new TestSubscriber();
  subscriber.onSubscribe({ request() {}, cancel() {} });
  subscriber.onError(new Error('boom'));
  expect(() => subscriber.assertError((async () => false) as never)).toThrow(/matcher's result must be a boolean/);
});
