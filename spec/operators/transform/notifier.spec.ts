import { doOnNext, empty, pipe, range, skipUntil, takeUntil } from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { Recorder } from '../../support/recorder.js';

describe.each([takeUntil, skipUntil])('%p', (operator) => {
  test.each(['cancel', 'source completes', 'source fails', 'notifier fails'])('lets go of both streams: %s', (how) => {
    const [source, notifier] = [manual(), manual()];
    const subscriber = pipe(source.source, operator(notifier.source), testSubscribe(0));
    if (how === 'cancel') subscriber.cancel();
    else if (how === 'source completes') source.complete();
    else (how === 'source fails' ? source : notifier).error('boom');
    expect([source.teardowns, notifier.teardowns]).toEqual([1, 1]);
    expect(subscriber.errors).toEqual(how.endsWith('fails') ? ['boom'] : []);
  });

  test('passes demand on unchanged', () => {
    const source = manual();
    pipe(source.source, operator(manual().source), testSubscribe(2)).requestMore(3);
    expect(source.requests).toEqual([2, 3]);
  });

  test('reads one item of an endless synchronous notifier', () => {
    const read = jest.fn();
    pipe(manual().source, operator(pipe(range(0, 1000), doOnNext(read))), testSubscribe());
    expect(read).toHaveBeenCalledTimes(1);
  });
});

describe('takeUntil', () => {
  test.each(['next', 'complete'] as const)("completes at the notifier's %s, without demand", (signal) => {
    const [source, notifier] = [manual(), manual()];
    const subscriber = pipe(source.source, takeUntil(notifier.source), testSubscribe(1));
    source.next('a');
    notifier[signal]('stop');
    subscriber.assertResult('a');
    expect([source.active, notifier.active]).toEqual([0, 0]);
  });

  test('a notifier fired from onNext stops a synchronous source, and the end does not nest', () => {
    const notifier = manual();
    const recorder: Recorder = new Recorder(Infinity, () => recorder.values.length === 2 && notifier.next('stop'));
    recorder.attach(pipe(range(1, 1000), takeUntil(notifier.source)));
    expect(recorder).toMatchObject({ values: [1, 2], end: 'complete', faults: [] });
  });

  test('takes a promise', async () => {
    const subscriber = pipe(manual().source, takeUntil(Promise.resolve()), testSubscribe()).assertNotComplete();
    (await subscriber.awaitDone()).assertResult();
  });
});

describe('skipUntil', () => {
  test('opens at the first notification, and the dropped items use no demand', () => {
    const [source, notifier] = [manual(), manual()];
    const subscriber = pipe(source.source, skipUntil(notifier.source), testSubscribe(1));
    source.next('a', 'b');
    notifier.next('go');
    source.next('c', 'd');
    subscriber.assertValues('c').requestMore(1).assertValues('c', 'd');
    expect(notifier.active).toBe(0);
  });

  test('opens when the notifier completes', () => {
    pipe(range(1, 2), skipUntil(empty()), testSubscribe()).assertResult(1, 2);
  });
});
