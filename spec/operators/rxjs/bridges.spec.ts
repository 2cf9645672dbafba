import * as rxjs from 'rxjs';
import {
  doOnCancel,
  doOnNext,
  from,
  just,
  map,
  mapAsync,
  range,
  rateLimit,
  share,
  throwError,
  toPromise,
} from '../../../index.js';
import { toObservable, viaFlowable } from '../../../operators/rxjs/index.js';
import { TestScheduler } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { wrong } from '../../support/scenario-row.js';

const listOf = <T>(source: rxjs.Observable<T>) => rxjs.lastValueFrom(source.pipe(rxjs.toArray()));

describe('toObservable', () => {
  test('is a real Observable, with a run for each subscriber', async () => {
    const observable = toObservable(just(1, undefined));
    expect(observable).toBeInstanceOf(rxjs.Observable);
    expect([await listOf(observable), await listOf(observable)]).toEqual([
      [1, undefined],
      [1, undefined],
    ]);
  });

  test('passes an error on as it is', async () => {
    const error = new Error('boom');
    await expect(listOf(toObservable(throwError(() => error)))).rejects.toBe(error);
  });

  test('unsubscribing cancels, even during a synchronous run', () => {
    const [read, cancelled] = [jest.fn(), jest.fn()];
    toObservable(range(0, 1000).pipe(doOnNext(read), doOnCancel(cancelled)))
      .pipe(rxjs.take(2))
      .subscribe();
    expect([read.mock.calls.length, cancelled.mock.calls.length]).toEqual([2, 1]);

    const later = manual();
    toObservable(later.source).subscribe().unsubscribe();
    expect(later.teardowns).toBe(1);
  });
});

describe('viaFlowable', () => {
  test('runs its operators in order, with their timing', () => {
    const scheduler = new TestScheduler();
    const seen: string[] = [];
    rxjs
      .range(1, 3)
      .pipe(
        viaFlowable(
          rateLimit(1, 10, { scheduler }),
          map((n) => `${n} at ${scheduler.now()}`),
        ),
      )
      .subscribe((text) => seen.push(text));
    scheduler.advanceTimeBy(100);
    expect(seen).toEqual(['1 at 0', '2 at 10', '3 at 20']);
  });

  test('a takeUntil after it aborts the running call, and leaves the source', () => {
    const [source, stop] = [new rxjs.Subject<number>(), new rxjs.Subject<void>()];
    const signals: AbortSignal[] = [];
    source
      .pipe(viaFlowable(mapAsync((_, { signal }) => new Promise(() => signals.push(signal)))), rxjs.takeUntil(stop))
      .subscribe();
    source.next(1);
    source.next(2);
    stop.next();
    expect([signals.map(({ aborted }) => aborted), source.observed]).toEqual([[true], false]);
  });

  test('a takeUntil before it lets the waiting items through', async () => {
    const [source, stop] = [new rxjs.Subject<number>(), new rxjs.Subject<void>()];
    const result = listOf(source.pipe(rxjs.takeUntil(stop), viaFlowable(mapAsync(async (x) => x))));
    source.next(1);
    source.next(2);
    stop.next();
    expect(await result).toEqual([1, 2]);
  });

  test('applies its operators once, so that share shares', () => {
    const source = manual();
    const shared = toObservable(source.source).pipe(viaFlowable(share()));
    shared.subscribe();
    shared.subscribe();
    expect(source.subscriptions).toBe(1);
  });
});

test.each([
  ['toObservable: source must be a Flowable, got an array', () => toObservable(wrong([1]))],
  ['viaFlowable: operator 2 must be a function, got 5', () => viaFlowable(share(), wrong(5))],
  [
    "viaFlowable: the last operator's result must be a Flowable, got an object",
    () => rxjs.of(1).pipe(viaFlowable(wrong(toPromise()))),
  ],
])('%s', (message, mistake) => {
  expect(mistake).toThrow(expect.objectContaining({ code: 'ERR_INVALID_ARGUMENT', message }));
});

describe.each([
  ['completes', rxjs.of(1, 2)],
  [
    'fails',
    rxjs.concat(
      rxjs.of(1),
      rxjs.throwError(() => 'boom'),
    ),
  ],
])('on a source that %s, subscribe(next, error, complete) does as in RxJS', (_, source) => {
  test.each(['nec', 'ne', '_ec', '_e', 'ne_'])('given %s', (given) => {
    const callsOf = (stream: { subscribe(...callbacks: any[]): unknown }) => {
      const calls: unknown[] = [];
      stream.subscribe(...[...given].map((name) => (name === '_' ? null : (...args) => calls.push([name, ...args]))));
      return calls;
    };
    expect(callsOf(from(source))).toEqual(callsOf(source));
  });
});
