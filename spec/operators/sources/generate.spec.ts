import { generate, pipe, ProtocolViolationError, take, type GeneratorEmitter } from '../../../index.js';
import { TestSubscriber, testSubscribe } from '../../../src/testing/index.js';
import { takeUndeliverable } from '../../support/reported.js';

/** Counts from 0, calling `step` with each number. */
function counting(step: (n: number, emitter: GeneratorEmitter<number>) => unknown = (n, emitter) => emitter.onNext(n)) {
  const [generator, dispose] = [jest.fn((n: number, emitter) => (step(n, emitter), n + 1)), jest.fn()];
  return { source: generate<number, number>(() => 0, generator, { dispose }), generator, dispose };
}

test('calls the generator once for each item requested, with a state for each subscriber', () => {
  const { source, generator } = counting();
  const probe = pipe(source, testSubscribe(0));
  expect(generator).not.toHaveBeenCalled();
  probe.requestMore(2).assertValues(0, 1);
  pipe(source, take(1), testSubscribe()).assertResult(0);
  expect(generator).toHaveBeenCalledTimes(3);
});

test('a call that emits nothing uses no demand', () => {
  pipe(counting((n, emitter) => n % 3 === 0 && emitter.onNext(n)).source, testSubscribe(2)).assertValues(0, 3);
});

test('a call may emit and end, which needs no more demand', () => {
  pipe(counting((n, emitter) => (emitter.onNext(n), emitter.onComplete())).source, testSubscribe(1)).assertResult(0);
  pipe(counting((n, emitter) => (emitter.onNext(n), emitter.onError(null))).source, testSubscribe(1)).assertFailure(
    null,
    0,
  );
});

test('a second item in a call, or one outside a call, is a violation', () => {
  const twice = counting((n, emitter) => (emitter.onNext(n), emitter.onNext(n)));
  pipe(twice.source, testSubscribe()).assertFailure(ProtocolViolationError, 0);
  const { source, generator } = counting();
  const probe = pipe(source, testSubscribe(1));
  generator.mock.calls[0][1].onNext(9);
  probe.assertFailure(ProtocolViolationError, 0);
});

test('after the end an item is ignored and an error is reported', () => {
  const { source } = counting((n, emitter) => (emitter.onComplete(), emitter.onNext(n), emitter.onError('late')));
  pipe(source, testSubscribe()).assertResult();
  expect(takeUndeliverable()).toEqual(['late']);
});

describe('dispose gets the last state, once', () => {
  test('before the terminal signal', () => {
    const { source, dispose } = counting((_, emitter) => emitter.onComplete());
    source.subscribe({ complete: () => dispose('complete') }).dispose();
    expect(dispose.mock.calls).toEqual([[1], ['complete']]);
  });

  test.each([0, 2])('on cancel after %d items', (count) => {
    const { source, dispose } = counting();
    pipe(source, take(count), testSubscribe()).cancel();
    expect(dispose.mock.calls).toEqual([[count]]);
  });

  test('when the generator throws', () => {
    const { source, dispose } = counting((n, emitter) => {
      if (n === 1) throw 'boom';
      emitter.onNext(n);
    });
    pipe(source, testSubscribe()).assertFailure('boom', 0);
    expect(dispose.mock.calls).toEqual([[1]]);
  });

  test('when the call that cancelled has returned it', () => {
    const probe = new TestSubscriber<number>();
    const { source, dispose } = counting((n, emitter) => (probe.cancel(), emitter.onNext(n)));
    source.subscribe(probe);
    expect([probe.values, dispose.mock.calls]).toEqual([[], [[1]]]);
  });

  test('and what it throws is reported', () => {
    const { source, dispose } = counting((_, emitter) => emitter.onComplete());
    dispose.mockImplementation(() => {
      throw 'boom';
    });
    pipe(source, testSubscribe()).assertResult();
    expect(takeUndeliverable()).toEqual(['boom']);
  });
});
