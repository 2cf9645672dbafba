import * as rx from '../../index.js';
import type { Flowable, Scheduler } from '../../index.js';
import { TestScheduler, testSubscribe } from '../../src/testing/index.js';
import { Timeline } from '../operators/time/timeline.js';

// The operators of the time family, retry, timer and interval have such tests beside their others.

const open = rx.concat(rx.just('x'), rx.never());
const listed = rx.flatMap((inner: Flowable<unknown>) => rx.toList()(inner));

describe('on the default scheduler, under fake timers', () => {
  beforeEach(() => void jest.useFakeTimers());
  afterEach(() => void jest.useRealTimers());

  /** Each emits its first item when its wait is over. */
  describe.each(
    Object.entries<(ms: number) => Flowable<unknown>>({
      intervalRange: (ms) => rx.intervalRange(0, 2, ms),
      takeFor: (ms) => rx.pipe(open, rx.takeFor(ms), rx.toList()),
      bufferTime: (ms) => rx.bufferTime(ms)(open),
      'bufferTime with a shift': (ms) => rx.bufferTime(ms, { shift: 2 ** 40 })(open),
      windowTime: (ms) => rx.pipe(open, rx.windowTime(ms), listed),
      'the grace period of refCount': (gracePeriod) =>
        rx.create((emitter) => {
          const source = rx.doOnCancel(() => emitter.onNext('x'))(rx.never());
          rx.pipe(source, rx.publish(), rx.refCount({ gracePeriod })).subscribe().dispose();
        }),
    }),
  )('%s', (_, build) => {
    test.each([100, 2 ** 32])('waits %d ms, whatever happens to the date', (ms) => {
      const probe = rx.pipe(build(ms), rx.take(1), testSubscribe());
      jest.advanceTimersByTime(ms / 2);
      jest.setSystemTime(Date.now() + 2 * ms);
      jest.advanceTimersByTime(ms / 2 - 1);
      probe.assertNoValues();
      jest.advanceTimersByTime(1);
      probe.assertValueCount(1);
      expect(jest.getTimerCount()).toBe(0);
    });

    test('Infinity means never', () => {
      const probe = rx.pipe(build(Infinity), testSubscribe());
      jest.advanceTimersByTime(2 ** 34);
      probe.assertNoValues().assertNoErrors().assertNotComplete().cancel();
      expect(jest.getTimerCount()).toBe(0);
    });
  });

  test.each([
    ['skipFor', rx.skipFor(2 ** 32), ['new']],
    ['skipLastFor', rx.skipLastFor(2 ** 32), ['old', 'dated']],
    ['takeLastFor', rx.takeLastFor(2 ** 32 - 1), ['new']],
    ['throttleFirst', rx.throttleFirst(2 ** 32), ['old', 'new']],
  ])('%s measures age on the clock, not by the date', (_, operator, expected) => {
    const subject = new rx.PublishSubject<string>();
    const probe = rx.pipe(operator(subject), testSubscribe());
    subject.onNext('old');
    jest.setSystemTime(Date.now() + 2 ** 33);
    subject.onNext('dated');
    jest.advanceTimersByTime(2 ** 32);
    subject.onNext('new');
    subject.onComplete();
    probe.assertResult(...expected);
  });
});

test.each(
  Object.entries<(scheduler: Scheduler) => Flowable<unknown>>({
    interval: (scheduler) => rx.interval(10, { scheduler }),
    bufferTime: (scheduler) => rx.bufferTime(10, { scheduler, emitEmpty: true })(open),
    windowTime: (scheduler) => rx.pipe(open, rx.windowTime(10, { scheduler }), listed),
    'windowTime with a shift': (scheduler) => rx.pipe(open, rx.windowTime(5, { scheduler, shift: 10 }), rx.skip(1)),
  }),
)('the period of %s does not drift when every timer is late', (_, build) => {
  const time = new Timeline();
  expect(time.run(rx.pipe(build(time.watched(3)), rx.take(1000), rx.count()))).toBe('10003:1000 10003:|');
});

test.each([
  ['interval', (scheduler) => rx.interval(10, { scheduler })],
  ['bufferTime', (scheduler) => rx.bufferTime(10, { scheduler, emitEmpty: true })(rx.never())],
])('after a stall, %s skips the periods that it missed and keeps to its grid', (_, build) => {
  const clock = new TestScheduler();
  let stall = 0;
  const now = () => clock.now() + stall;
  const times: number[] = [];
  const scheduler = { now, schedule: (task, delay) => clock.schedule(task, delay) };
  const subscription = (build(scheduler) as Flowable<unknown>).subscribe(() => times.push(now()));
  clock.advanceTimeBy(15);
  stall = 493;
  clock.advanceTimeBy(25);
  subscription.dispose();
  expect(times).toEqual([10, 513, 520, 530]);
});
