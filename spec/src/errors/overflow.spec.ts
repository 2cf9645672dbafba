import { map, MissingBackpressureError, pipe, PublishSubject, setHooks } from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { takeUndeliverable } from '../../support/reported.js';

let warn: jest.SpyInstance;

beforeEach(() => {
  jest.useFakeTimers();
  warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  setHooks({ onOverflow: undefined });
});

afterEach(() => {
  warn.mockRestore();
  jest.useRealTimers();
});

/** A consumer with no demand, whose source has outrun a buffer of two. */
function overflow() {
  const probe = manual({ capacity: 2 });
  const subscriber = pipe(probe.source, testSubscribe(0));
  probe.next(1, 2, 3, 4);
  return subscriber;
}

test('the hook hears at once, and once, of the error that the stream fails with later', () => {
  const onOverflow = jest.fn();
  setHooks({ onOverflow });
  const subscriber = overflow();
  expect(onOverflow.mock.calls).toEqual([[expect.any(MissingBackpressureError), 'create']]);
  jest.runAllTimers();
  subscriber.requestMore(2);
  subscriber.assertValues(1, 2).assertError(onOverflow.mock.calls[0][0]);
  expect(warn).not.toHaveBeenCalled();
});

test('what the hook throws is reported, and the stream fails as it would have', () => {
  setHooks({
    onOverflow() {
      throw 'boom';
    },
  });
  overflow().requestMore(2).assertError(MissingBackpressureError);
  expect(takeUndeliverable()).toEqual(['boom']);
});

test('by default, an error that is still stuck after a second is logged with the name of the source', () => {
  const subject = new PublishSubject<number>();
  pipe(subject, map(Number), testSubscribe(0));
  for (let i = 0; i < 1_100_000; i++) subject.onNext(i);
  jest.advanceTimersByTime(999);
  expect(warn).not.toHaveBeenCalled();
  jest.runAllTimers();
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/^rxflume: PublishSubject: more than 1000000 items/)]]);
});

test('nothing is logged, and no timer is left, when the error is delivered in time', () => {
  overflow().requestMore(2).assertError(MissingBackpressureError);
  expect([jest.getTimerCount(), warn.mock.calls]).toEqual([0, []]);
});
