import * as rx from '../../index.js';
import type { Flowable } from '../../index.js';
import * as operators from '../../operators/index.js';
import { TestScheduler } from '../../src/testing/index.js';
import { Recorder } from '../support/recorder.js';
import { wrong } from '../support/scenario-row.js';
import { expectOfEach, operatorRows, Rig } from './every-row.js';

test('a bad argument throws at assembly, with the operator, the argument and the value', () => {
  expect(() => rx.take(-1)).toThrow('take: count must be a non-negative integer, got -1');
});

test('every function that takes an argument refuses one of no use, by name', () => {
  const takeAnyValue = /^(just|startWith|endWith|defaultIfEmpty|contains|(first|last|single)OrDefault)$/;
  const lenient = Object.entries<any>(operators)
    .filter(([name, make]) => /^[a-z]/.test(name) && make.length > 0 && !takeAnyValue.test(name))
    .filter(([name, make]) => {
      try {
        make(Symbol('useless'));
        return true;
      } catch (error: any) {
        return error.code !== 'ERR_INVALID_ARGUMENT' || !error.message.startsWith(`${name}: `);
      }
    });
  expect(lenient.map(([name]) => name)).toEqual([]);
});

test('a source that is no stream is refused with a code, and not with a crash inside', () =>
  expectOfEach(operatorRows, async (row) => {
    const refusal = await new Rig(row).record(wrong(42)).then(
      ({ end }) => (end as { error: unknown }).error,
      (thrown) => thrown,
    );
    expect(refusal).toMatchObject({ code: 'ERR_INVALID_ARGUMENT', message: expect.stringContaining('got 42') });
  }));

const one = rx.concat(rx.just(1), rx.never());
const failed = rx.throwError(() => 'boom');

describe.each(
  Object.entries<(callback: () => never) => Flowable<unknown>>({
    defer: (f) => rx.defer(f),
    using: (f) =>
      rx.using(
        () => 0,
        f,
        () => {},
      ),
    flatMap: (f) => rx.flatMap(f)(one),
    mergeMap: (f) => rx.mergeMap(f)(one),
    catchError: (f) => rx.catchError(f)(failed),
    flatMapIterable: (f) => rx.flatMapIterable(f)(one),
    concatMap: (f) => rx.concatMap(f)(one),
    concatMapEager: (f) => rx.concatMapEager(f)(one),
    concatMapLatest: (f) => rx.concatMapLatest(f)(one),
    switchMap: (f) => rx.switchMap(f)(one),
    exhaustMap: (f) => rx.exhaustMap(f)(one),
    expand: (f) => rx.expand(f)(one),
    mergeAll: (f) => rx.pipe(one, rx.map(f), rx.mergeAll()),
    concatAll: (f) => rx.pipe(one, rx.map(f), rx.concatAll()),
    switchAll: (f) => rx.pipe(one, rx.map(f), rx.switchAll()),
    join: (f) => rx.join(one, f, f, () => 0)(one),
    groupJoin: (f) => rx.groupJoin(one, f, f, () => 0)(one),
    bufferWhen: (f) => rx.bufferWhen(f)(one),
    bufferToggle: (f) => rx.bufferToggle(one, f)(one),
    windowWhen: (f) => rx.windowWhen(f)(one),
    windowToggle: (f) => rx.windowToggle(one, f)(one),
    groupBy: (f) => rx.groupBy(() => 0, { duration: f })(one),
    delay: (f) => rx.delay(f)(one),
    audit: (f) => rx.audit(f)(one),
    debounce: (f) => rx.debounce(f)(one),
    timeout: (f) => rx.timeout(f, { scheduler: new TestScheduler() })(one),
    onErrorResumeNext: (f) => rx.onErrorResumeNext(f)(failed),
    retryWhen: (f) => rx.retryWhen(f)(failed),
    repeatWhen: (f) => rx.repeatWhen(f)(one),
    multicast: (f) => rx.multicast(f)(one),
  }),
)('%s', (name, build) => {
  test.each([
    [undefined, 'undefined'],
    [42, '42'],
    ['text', '.text.'],
  ])('fails by name when its callback returns %p', (result, shown) => {
    expect(new Recorder().attach(build(() => wrong(result))).end).toMatchObject({
      error: { code: 'ERR_INVALID_ARGUMENT', message: expect.stringMatching(`^${name}: .* got ${shown}`) },
    });
  });
});
