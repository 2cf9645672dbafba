import { concat, create, defer, disposable, MissingBackpressureError, pipe, take } from '../../../index.js';
import type { Emitter, OverflowOptions, Teardown } from '../../../index.js';
import { nextMacrotask } from '../../../src/testing/real-time.js';
import { TestSubscriber, testSubscribe } from '../../../src/testing/index.js';
import { takeUndeliverable } from '../../support/reported.js';
import { wrong } from '../../support/scenario-row.js';

const boom = new Error('boom');
const raise = () => {
  throw boom;
};

function open(initial = Infinity, options?: OverflowOptions<number>, teardown?: Teardown) {
  let emitter!: Emitter<number>;
  const probe = pipe(
    create<number>((given) => ((emitter = given), teardown), options),
    testSubscribe(initial),
  );
  return { emitter, probe };
}

describe('the teardown', () => {
  test.each<[string, (run: ReturnType<typeof open>) => unknown]>([
    ['cancel', ({ probe }) => probe.cancel()],
    ['completion', ({ emitter }) => emitter.onComplete()],
    ['an error', ({ emitter }) => emitter.onError(boom)],
    ['overflow', ({ emitter }) => emitter.onNext(1)],
  ])('runs once on %s, with the resource and the abort', (_, end) => {
    const [teardown, resource] = [jest.fn(), jest.fn()];
    const run = open(0, { overflow: 'error' }, teardown);
    const { signal } = run.emitter;
    run.emitter.setCancellable(resource);
    expect([run.emitter.isDisposed, signal.aborted]).toEqual([false, false]);
    end(run);
    expect([run.emitter.isDisposed, signal.aborted, run.emitter.requested]).toEqual([true, true, 0]);
    run.probe.cancel();
    expect([teardown.mock.calls, resource.mock.calls]).toEqual([[[]], [[]]]);
  });

  test('of a producer that ends at once runs before the next stream is subscribed', () => {
    const log: string[] = [];
    const first = create((emitter) => (emitter.onComplete(), () => log.push('teardown')));
    concat(
      first,
      defer(() => (log.push('next'), [])),
    ).subscribe();
    expect(log).toEqual(['teardown', 'next']);
  });

  test('may be a Disposable or an RxJS subscription, and anything else is ignored', () => {
    const [owned, foreign] = [disposable(), { unsubscribe: jest.fn() }];
    for (const teardown of [owned, foreign, wrong(5), wrong(null), wrong({ dispose: true })])
      open(1, {}, teardown).probe.cancel();
    expect([owned.isDisposed, foreign.unsubscribe.mock.contexts]).toEqual([true, [foreign]]);
  });

  test('of an async producer runs when it arrives, if the stream is over', async () => {
    const teardown = jest.fn();
    pipe(
      create(async () => teardown),
      testSubscribe(),
    ).cancel();
    await nextMacrotask();
    expect(teardown).toHaveBeenCalledTimes(1);
  });

  test('that throws is reported, and does not change the ending', () => {
    const { emitter, probe } = open(1, {}, raise);
    emitter.onComplete();
    probe.assertResult();
    expect(takeUndeliverable()).toEqual([boom]);
  });
});

test('a new resource releases the one before, and a late one is released at once', () => {
  const { emitter, probe } = open();
  const [a, b, late] = [disposable(), disposable(), disposable()];
  [a, b, b].forEach((resource) => emitter.setDisposable(resource));
  expect([a.isDisposed, b.isDisposed]).toEqual([true, false]);
  probe.cancel();
  emitter.setDisposable(late);
  expect([b.isDisposed, late.isDisposed, emitter.signal.aborted]).toEqual([true, true, true]);
  expect(() => emitter.setDisposable(wrong(1))).toThrow('create: a resource must be');
});

test('a synchronous producer sees a cancel at once, and is not run after one', () => {
  let sent = 0;
  const endless = create((emitter) => {
    while (!emitter.isDisposed) emitter.onNext(sent++);
  });
  pipe(endless, take(3), testSubscribe()).assertResult(0, 1, 2);
  const producer = jest.fn();
  create(producer).subscribe(new TestSubscriber().cancel());
  expect([sent, producer.mock.calls]).toEqual([3, []]);
});

describe('errors', () => {
  test('a throw or a rejection fails the stream, after the items before it', async () => {
    const produce = (emitter: Emitter<number>) => (emitter.onNext(1), raise());
    for (const producer of [produce, async (emitter) => produce(emitter)]) {
      const probe = pipe(create(producer), testSubscribe(0));
      await nextMacrotask();
      probe.assertNoErrors().requestMore(1).assertFailure(boom, 1);
    }
  });

  test('after the end, onError reports and tryOnError only says no', () => {
    const { emitter, probe } = open();
    expect([emitter.tryOnError(undefined), emitter.tryOnError(1)]).toEqual([true, false]);
    emitter.onError(2);
    emitter.onNext(3);
    probe.assertFailure(undefined);
    expect(takeUndeliverable()).toEqual([2]);
  });

  test('the rejection caused by its own abort is dropped', async () => {
    const aborted = create(({ signal }) => new Promise((_, reject) => (signal.onabort = () => reject(signal.reason))));
    aborted.subscribe().dispose();
    await nextMacrotask();
    expect(takeUndeliverable()).toEqual([]);
  });
});

describe('demand', () => {
  test('requested counts what can be sent without waiting', () => {
    const { emitter, probe } = open(2);
    const after = (step: () => unknown) => (step(), emitter.requested);
    const emit = () => emitter.onNext(0);
    expect([emit, emit, emit, () => probe.requestMore(3), () => probe.requestMore(Infinity)].map(after)).toEqual([
      1,
      0,
      0,
      2,
      Infinity,
    ]);
  });

  test('onRequest hears of unmet demand at once, then of each request, and its throw fails the stream', () => {
    const { emitter, probe } = open(3);
    const listener = jest.fn();
    emitter.onNext(0);
    emitter.onRequest(listener);
    probe.requestMore(5);
    expect(listener.mock.calls).toEqual([[2], [5]]);
    emitter.onRequest(raise);
    probe.assertFailure(boom, 0);
    expect(() => emitter.onRequest(wrong(1))).toThrow('create: the onRequest listener must be');
  });

  test.each<[OverflowOptions<number>, number[], number[], boolean]>([
    [{}, [1, 2, 3, 4], [], false],
    [{ capacity: 1 }, [1, 2], [3], true],
    [{ overflow: 'error' }, [1], [2], true],
    [{ overflow: 'drop' }, [1], [2, 3, 4], false],
    [{ overflow: 'latest' }, [1, 4], [2, 3], false],
    [{ overflow: 'latest', capacity: 2 }, [1, 3, 4], [2], false],
  ])('with %j, a slow subscriber gets %j', (options, values, dropped, fails) => {
    const onDrop = jest.fn();
    const { emitter, probe } = open(1, { ...options, onDrop });
    [1, 2, 3, 4].forEach((value) => emitter.onNext(value));
    emitter.onComplete();
    probe.requestMore(9);
    if (fails) probe.assertFailure(MissingBackpressureError, ...values).assertError(/^create: /);
    else probe.assertResult(...values);
    expect(onDrop.mock.calls.flat()).toEqual(dropped);
  });
});
