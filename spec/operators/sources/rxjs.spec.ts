import * as rx from 'rxjs';
import { concatMap, from, MissingBackpressureError, pipe, range, take } from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { counting, failingAfter } from '../../support/counting.js';
import { manual } from '../../support/manual.js';

const boom = new Error('boom');

describe('from an observable', () => {
  test('items wait for demand, and the error waits for them', () => {
    const subscriber = pipe(
      from(
        rx.concat(
          rx.of(1, 2),
          rx.throwError(() => boom),
        ),
      ),
      testSubscribe(1),
    );
    subscriber.assertValues(1).assertNoErrors().requestMore(1).assertFailure(boom, 1, 2);
  });

  test.each([
    ['at once', rx.of],
    ['later', (_: unknown, subject: rx.Subject<number>) => subject.pipe(rx.take(1))],
  ])('inner subscriptions that end %s are let go', (_, inner: (...args: any[]) => rx.Observable<unknown>) => {
    const subject = new rx.Subject<number>();
    const subscriber = pipe(from(subject.pipe(rx.mergeMap((x) => inner(x, subject)))), testSubscribe());
    for (let i = 0; i < 1000; i++) subject.next(i);
    const unsubscribe = jest.spyOn(rx.Subscriber.prototype, 'unsubscribe');
    subscriber.cancel();
    const held = unsubscribe.mock.calls.length;
    unsubscribe.mockRestore();
    expect([subject.observed, held < 20]).toEqual([false, true]);
  });

  test('cancel unsubscribes', () => {
    const subject = new rx.Subject<number>();
    const finalize = jest.fn();
    const subscriber = pipe(from(subject.pipe(rx.finalize(finalize))), testSubscribe());
    subject.next(1);
    subscriber.cancel().assertValues(1);
    expect([subject.observed, finalize.mock.calls.length]).toEqual([false, 1]);
  });

  test.each(['complete', 'error'] as const)('the teardown runs once on %s', (method) => {
    const teardown = jest.fn();
    const source = new rx.Observable((subscriber) => (subscriber[method](), teardown));
    pipe(from(source), testSubscribe()).cancel();
    expect(teardown).toHaveBeenCalledTimes(1);
  });

  test.each<[string, rx.Observable<number>]>([
    ['range', rx.range(0, Infinity)],
    [
      'a chain of operators',
      rx.range(0, Infinity).pipe(
        rx.map(Number),
        rx.mergeMap((x) => rx.of(x)),
      ),
    ],
    [
      'a loop',
      new rx.Observable((subscriber) => {
        for (let i = 0; !subscriber.closed; i++) subscriber.next(i);
      }),
    ],
  ])('cancel stops a synchronous endless source: %s', (_, endless) => {
    pipe(from(endless), take(3), testSubscribe()).assertResult(0, 1, 2);
    pipe(
      range(0, 2),
      concatMap(() => endless),
      take(3),
      testSubscribe(),
    ).assertResult(0, 1, 2);
  });

  test('an endless source with no demand is stopped at the limit of the buffer', () => {
    const subscriber = pipe(from(rx.range(0, Infinity)), testSubscribe(0));
    subscriber.requestMore(Infinity).assertValueCount(1_000_000).assertError(MissingBackpressureError);
  });

  test('an aborted signal subscribes to nothing', () => {
    const subscribe = jest.fn();
    from(new rx.Observable(subscribe)).subscribe({}, { signal: AbortSignal.abort() });
    expect(subscribe).not.toHaveBeenCalled();
  });
});

describe('into RxJS', () => {
  test('items, completion and errors cross at once', () => {
    const seen: unknown[] = [];
    const observer = { next: (x) => seen.push(x), error: (e) => seen.push(e), complete: () => seen.push('complete') };
    rx.from(range(1, 2)).subscribe(observer);
    rx.from(failingAfter([3], boom)).subscribe(observer);
    expect(seen).toEqual([1, 2, 'complete', 3, boom]);
  });

  test('unsubscribing cancels, also as an inner stream', () => {
    const input = manual();
    const subscriptions = [rx.from(input.source), rx.of(1, 2).pipe(rx.switchMap(() => input.source))].map((source) =>
      source.subscribe(),
    );
    expect(input.active).toBe(2);
    subscriptions.forEach((subscription) => subscription.unsubscribe());
    expect(input).toMatchObject({ subscriptions: 3, teardowns: 3 });
  });

  test('unsubscribing stops a synchronous source', () => {
    const probe = counting();
    rx.from(pipe(probe.source, take(1000)))
      .pipe(rx.take(3))
      .subscribe();
    expect(probe).toMatchObject({ produced: 3, stopped: 1 });
  });

  test('cancel crosses there and back', () => {
    const probe = counting();
    pipe(from(rx.from(pipe(probe.source, take(1000)))), take(2), testSubscribe()).assertResult(0, 1);
    expect(probe).toMatchObject({ produced: 2, stopped: 1 });
  });
});
