import { filter, Fusion, hide, just, lift, map, never, pipe, ProtocolViolationError, range } from '../../../index.js';
import { concatMap, generate, throwError } from '../../../index.js';
import type { Flowable, OperatorSubscriber, QueueSubscription, Subscriber } from '../../../index.js';
import { testSubscribe, verifyPublisher } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { Recorder } from '../../support/recorder.js';
import { takeUndeliverable } from '../../support/reported.js';
import { wrong } from '../../support/scenario-row.js';

const boom = new Error('boom');
const raise = () => {
  throw boom;
};

/** An operator that passes on every signal but those that `change` takes over. */
const lifted = (change: (downstream: Subscriber<any>) => Partial<OperatorSubscriber<any>> = () => ({})) =>
  lift<any, any>((downstream) => ({
    onSubscribe: (subscription) => downstream.onSubscribe(subscription),
    onNext: (value) => downstream.onNext(value),
    onError: (error) => downstream.onError(error),
    onComplete: () => downstream.onComplete(),
    ...change(downstream),
  }));

describe('lift', () => {
  const checks = verifyPublisher({
    create: (n) => pipe(range(0, n), lifted()),
    createFailed: () =>
      pipe(
        throwError(() => boom),
        lifted(),
      ),
  });
  for (const { name, run } of checks) test(name, run);

  test('is not bypassed by a consumer that would poll', () => {
    const negate = lifted((downstream) => ({ onNext: (x) => downstream.onNext(-x) }));
    pipe(
      range(1, 2),
      negate,
      concatMap((x) => just(x)),
      testSubscribe(),
    ).assertResult(-1, -2);
  });

  test('does not refund an item twice when a filter follows', () => {
    pipe(
      range(0, 9),
      lifted(),
      filter((x) => x % 2 === 1),
      testSubscribe(2),
    )
      .assertValues(1, 3)
      .assertNoErrors();
  });

  test('keeps demand for a wrapper that is late with its subscription', () => {
    let hand = () => {};
    const late = lifted((downstream) => ({ onSubscribe: (s) => (hand = () => downstream.onSubscribe(s)) }));
    const probe = pipe(range(0, 9), late, testSubscribe(1)).assertSubscribed().requestMore(1).assertNoValues();
    hand();
    probe.assertValues(0, 1);
  });

  test('cancels the source when the wrapper ends early, or its own cancel forgets to', () => {
    const source = manual();
    const early = pipe(
      source.source,
      lifted((downstream) => ({ onNext: () => downstream.onComplete() })),
      testSubscribe(),
    );
    const forgetful = lifted((downstream) => ({
      onSubscribe: () => downstream.onSubscribe({ request() {}, cancel: raise }),
    }));
    pipe(source.source, forgetful, testSubscribe()).cancel();
    source.next(1);
    early.assertResult();
    expect([source.active, takeUndeliverable()]).toEqual([0, [boom]]);
  });

  test.each(['onSubscribe', 'onNext', 'onComplete'])('a throw from %s fails the stream', (method) => {
    pipe(
      just(1),
      lifted(() => ({ onNext() {}, [method]: raise })),
      testSubscribe(),
    ).assertFailure(boom);
  });

  test('a throw from onError, request or the function itself fails the stream', () => {
    pipe(
      throwError(() => 1),
      lifted(() => ({ onError: raise })),
      testSubscribe(),
    ).assertFailure(boom);
    const refusing = lifted((downstream) => ({
      onSubscribe: () => downstream.onSubscribe({ request: raise, cancel() {} }),
    }));
    pipe(never(), refusing, testSubscribe()).assertFailure(boom);
    pipe(never(), refusing, testSubscribe(0)).requestMore(1).assertFailure(boom);
    pipe(never(), lift(raise), testSubscribe()).assertFailure(boom);
  });

  test('emitting beyond the demand is a violation', () => {
    const twice = lifted((downstream) => ({ onNext: (x) => [x, x].forEach((item) => downstream.onNext(item)) }));
    pipe(range(0, 9), twice, testSubscribe(1))
      .assertFailure(ProtocolViolationError, 0)
      .assertError(/rule 1\.1/);
  });

  test('emitting from inside an emission is a violation, and the error does not nest', () => {
    let inside!: Subscriber<unknown>;
    const recorder = new Recorder(Infinity, () => inside.onNext('nested'));
    recorder.attach(
      pipe(
        just(1),
        lifted((downstream) => ((inside = downstream), {})),
      ),
    );
    expect(recorder).toMatchObject({
      values: [1],
      end: { error: { message: expect.stringContaining('1.3') } },
      faults: [],
    });
  });

  test('signals after the end go nowhere, but an error is reported', () => {
    const chatty = lifted((downstream) => ({
      onComplete() {
        downstream.onComplete();
        downstream.onNext(2);
        downstream.onComplete();
        downstream.onError(boom);
      },
    }));
    pipe(just(1), chatty, testSubscribe()).assertResult(1);
    expect(takeUndeliverable()).toEqual([boom]);
  });

  test('bad arguments are refused by name', () => {
    expect(() => lift(wrong({}))).toThrow('lift: wrap must be a function');
    pipe(
      never(),
      lift(() => wrong(undefined)),
      testSubscribe(),
    ).assertError(/^lift: the wrapper must be a Subscriber/);
  });
});

describe('fusion', () => {
  const { NONE, SYNC, ASYNC, BOUNDARY } = Fusion;

  function fuse(source: Flowable<unknown>, modes: number) {
    const fused = { mode: -1, queue: undefined as unknown as QueueSubscription<unknown>, signals: [] as string[] };
    const wrapper = lifted(() => ({
      onSubscribe: (queue) => Object.assign(fused, { queue, mode: queue.requestFusion(modes) }),
      onNext: () => fused.signals.push('onNext'),
      onComplete: () => fused.signals.push('onComplete'),
    }));
    pipe(source, wrapper).subscribe();
    return fused;
  }

  const mapped = pipe(range(0, 2), map(String));

  test.each([
    ['a range', range(0, 2), SYNC | ASYNC, SYNC],
    ['a range, across a boundary', range(0, 2), SYNC | BOUNDARY, SYNC],
    ['a range, asked only for ASYNC', range(0, 2), ASYNC, NONE],
    ['map', mapped, SYNC, SYNC],
    ['map, across a boundary', mapped, SYNC | BOUNDARY, NONE],
    [
      'a generator, across a boundary',
      generate(
        () => 0,
        (n, emitter) => (emitter.onNext(n), n),
      ),
      SYNC | BOUNDARY,
      NONE,
    ],
    ['hide', pipe(range(0, 2), hide()), SYNC | ASYNC, NONE],
    ['create', manual().source, SYNC | ASYNC, ASYNC],
    ['create that drops', manual({ overflow: 'drop' }).source, ASYNC, NONE],
  ])('is negotiated with %s', (_, source, modes, mode) => {
    expect(fuse(source, modes).mode).toBe(mode);
  });

  test('SYNC only polls: callbacks run then, and empty means complete', () => {
    const mapper = jest.fn((x: number) => (x === 0 ? undefined : x));
    const { queue, signals } = fuse(
      pipe(
        range(0, 4),
        filter((x) => x !== 1),
        map(mapper),
      ),
      SYNC,
    );
    expect(mapper).not.toHaveBeenCalled();
    expect([1, 2, 3, 4].map(() => queue.poll('empty'))).toEqual([undefined, 2, 3, 'empty']);
    expect([queue.isEmpty(), signals]).toEqual([true, []]);
  });

  test('a SYNC poll throws what a callback throws', () => {
    expect(() => fuse(pipe(range(0, 2), map(raise)), SYNC).queue.poll(0)).toThrow(boom);
  });

  test('ASYNC wakes the consumer, and its queue outlives the terminal signal', () => {
    const source = manual();
    const { queue, signals } = fuse(source.source, ASYNC);
    source.next('a', 'b');
    expect([queue.poll('empty'), signals]).toEqual(['empty', []]);
    queue.request(2);
    source.complete();
    expect([signals[0], signals.at(-1)]).toEqual(['onNext', 'onComplete']);
    expect([1, 2, 3].map(() => queue.poll('empty'))).toEqual(['a', 'b', 'empty']);
  });

  test('without it a poll finds nothing', () => {
    const { queue } = fuse(pipe(range(0, 2), hide()), SYNC);
    expect([queue.poll('empty'), queue.isEmpty()]).toEqual(['empty', true]);
  });
});

test('a wrapper that lacks a method is refused by name', () => {
  const partial = lift(() => ({ onNext() {} }) as never);
  pipe(range(1, 2), partial, testSubscribe()).assertError(/^lift: the wrapper must be a Subscriber/);
});
