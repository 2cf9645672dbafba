import {
  concatMap,
  doAfterNext,
  doAfterTerminate,
  doFinally,
  doOnCancel,
  doOnComplete,
  doOnEach,
  doOnError,
  doOnNext,
  doOnRequest,
  doOnSubscribe,
  doOnTerminate,
  filter,
  just,
  log,
  pipe,
  range,
  take,
  throwError,
} from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { takeUndeliverable } from '../../support/reported.js';

const raise = (error: unknown) => () => {
  throw error;
};

describe('the order of side effects', () => {
  function observed() {
    const calls: string[] = [];
    const note =
      (name: string) =>
      (...args: unknown[]) =>
        void calls.push([name, ...args].join(' '));
    const probe = manual();
    const subscription = pipe(
      probe.source,
      doOnCancel(note('source cancel')),
      doFinally(note('finally')),
      doAfterTerminate(note('afterTerminate')),
      doOnSubscribe(note('subscribe')),
      doOnRequest(note('request')),
      doAfterNext(note('afterNext')),
      doOnNext(note('next')),
      doOnError(note('error')),
      doOnComplete(note('complete')),
      doOnTerminate(note('terminate')),
      doOnCancel(note('cancel')),
    ).subscribe({ next: note('got'), error: note('got error'), complete: note('got complete') });
    probe.next('a');
    expect(calls.splice(0)).toEqual(['subscribe', 'request Infinity', 'next a', 'got a', 'afterNext a']);
    return { calls, probe, subscription };
  }

  test('on completion, and a late cancel adds none', () => {
    const { calls, probe, subscription } = observed();
    probe.complete();
    subscription.dispose();
    expect(calls).toEqual(['complete', 'terminate', 'got complete', 'afterTerminate', 'finally']);
  });

  test('on an error', () => {
    const { calls, probe } = observed();
    probe.error('boom');
    expect(calls).toEqual(['error boom', 'terminate', 'got error boom', 'afterTerminate', 'finally']);
  });

  test('on cancel, however often', () => {
    const { calls, probe, subscription } = observed();
    subscription.dispose();
    subscription.dispose();
    probe.complete();
    expect(calls).toEqual(['cancel', 'source cancel', 'finally']);
  });
});

test('the end is seen through a consumer that would fuse', () => {
  const [completed, finished] = [jest.fn(), jest.fn()];
  pipe(
    range(1, 2),
    doOnComplete(completed),
    doFinally(finished),
    concatMap((x) => just(x)),
    testSubscribe(),
  ).assertResult(1, 2);
  expect([completed.mock.calls, finished.mock.calls]).toEqual([[[]], [[]]]);
});

test('doAfterNext runs for the item that ends the stream', () => {
  const seen: number[] = [];
  pipe(
    range(1, 9),
    doAfterNext((x) => seen.push(x)),
    take(2),
    testSubscribe(),
  ).assertResult(1, 2);
  expect(seen).toEqual([1, 2]);
});

test('doOnRequest sees the demand that a filter gives back', () => {
  const requests: number[] = [];
  pipe(
    range(1, 9),
    doOnRequest((n) => requests.push(n)),
    filter((x) => x > 1),
    testSubscribe(2),
  ).assertValues(2, 3);
  expect(requests).toEqual([2, 1]);
});

test.each([
  ['next', 'error', 'complete'],
  ['onNext', 'onError', 'onComplete'],
])('doOnEach calls %s, %s and %s as methods', (...names) => {
  const observer: any = { seen: [] };
  for (const name of names) {
    observer[name] = function (...args: unknown[]) {
      this.seen.push([name, ...args]);
    };
  }
  pipe(just(1), doOnEach(observer), testSubscribe()).assertResult(1);
  pipe(
    throwError(() => 'boom'),
    doOnEach(observer),
    testSubscribe(),
  ).assertFailure('boom');
  expect(observer.seen).toEqual([[names[0], 1], [names[2]], [names[1], 'boom']]);
});

describe('an action that throws', () => {
  const failing = throwError(() => 'source');

  test.each([doOnError, doOnTerminate])('%p loses neither error', (operator) => {
    const [error] = pipe(failing, operator(raise('action')), testSubscribe()).errors;
    expect(error).toBeInstanceOf(AggregateError);
    expect(error).toMatchObject({ code: 'ERR_MULTIPLE_ERRORS', errors: ['source', 'action'] });
  });

  test('a rethrown error stays itself', () => {
    expect(pipe(failing, doOnError(raise('source')), testSubscribe()).errors).toEqual(['source']);
  });

  test('does not keep a request or a cancel from the source', () => {
    const probe = manual();
    pipe(
      probe.source,
      doOnRequest(raise('request')),
      doOnCancel(raise('cancel')),
      doFinally(raise('finally')),
      testSubscribe(3),
    )
      .cancel()
      .assertNoErrors();
    expect([probe.requests, probe.teardowns]).toEqual([[3], 1]);
    expect(takeUndeliverable()).toEqual(['request', 'cancel', 'finally']);
  });

  test("doFinally's rejection is reported", async () => {
    pipe(
      just(1),
      doFinally(() => Promise.reject('late')),
      testSubscribe(),
    ).assertResult(1);
    await Promise.resolve();
    expect(takeUndeliverable()).toEqual(['late']);
  });
});

describe('log', () => {
  test('writes signals and demand', () => {
    const lines: string[] = [];
    const probe = manual();
    const subscriber = pipe(probe.source, log('in', { sink: (line) => lines.push(line) }), testSubscribe(2));
    probe.next('a', { id: [1] });
    subscriber.requestMore(Infinity);
    probe.next(undefined);
    probe.error(new RangeError('boom'));
    expect(lines).toEqual([
      'in: onSubscribe()',
      'in: request(2)',
      'in: onNext("a")',
      'in: onNext({ id: [1] })',
      'in: request(Infinity)',
      'in: onNext(undefined)',
      'in: onError(RangeError: boom)',
    ]);
  });

  test('writes to the console by default', () => {
    const written = jest.spyOn(console, 'log').mockImplementation(() => {});
    pipe(range(1, 0), log('a'), testSubscribe(0));
    pipe(range(1, 1), log('b'), testSubscribe(0)).cancel();
    const lines = written.mock.calls.flat();
    written.mockRestore();
    expect(lines).toEqual(['a: onSubscribe()', 'a: onComplete()', 'b: onSubscribe()', 'b: cancel()']);
  });

  test('survives a cyclic item', () => {
    const cyclic: any = {};
    cyclic.self = cyclic;
    const sink = jest.fn();
    pipe(just(cyclic), log('x', { sink }), testSubscribe()).assertResult(cyclic);
    expect(sink).toHaveBeenCalledWith(expect.stringMatching(/^x: onNext\(\{ self: .*…/));
  });
});
