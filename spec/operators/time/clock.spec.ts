import {
  audit,
  concat,
  debounce,
  delay,
  delaySubscription,
  never,
  pipe,
  rateLimit,
  retry,
  sample,
  setHooks,
  throttleLast,
  throttleLatest,
  throwError,
  timeInterval,
  timeout,
  timestamp,
  map,
  onErrorResumeNext,
  type Flowable,
} from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { Timeline } from './timeline.js';

const open = (...items: string[]) => concat(items, never());

/** Each emits an `x` when its wait is over. */
const WAITS = Object.entries<(ms: number) => Flowable<string>>({
  delay: (ms) => pipe(open('x'), delay(ms)),
  delaySubscription: (ms) => pipe(open('x'), delaySubscription(ms)),
  audit: (ms) => pipe(open('x'), audit(ms)),
  debounce: (ms) => pipe(open('x'), debounce(ms)),
  sample: (ms) => pipe(open('x'), sample(ms)),
  throttleLast: (ms) => pipe(open('x'), throttleLast(ms)),
  throttleLatest: (ms) => pipe(open('a', 'x'), throttleLatest(ms)),
  rateLimit: (ms) => pipe(open('a', 'x'), rateLimit(1, ms)),
  timeout: (ms) => pipe(never(), timeout(ms, { fallback: ['x'] })),
  retry: (ms) =>
    pipe(
      throwError(() => 'boom'),
      retry({ count: 1, delay: ms }),
      onErrorResumeNext(() => ['x']),
    ),
});

describe('on the default scheduler, under fake timers', () => {
  beforeEach(() => void jest.useFakeTimers());
  afterEach(() => void jest.useRealTimers());

  describe.each(WAITS)('%s', (_, build) => {
    test.each([100, 2 ** 32])('waits %d ms, and leaves no timer', (ms) => {
      const probe = pipe(build(ms), testSubscribe());
      jest.advanceTimersByTime(ms - 1);
      expect(probe.values).not.toContain('x');
      jest.advanceTimersByTime(1);
      expect(probe.values).toContain('x');
      probe.cancel();
      expect(jest.getTimerCount()).toBe(0);
    });

    test('Infinity means never, and needs no timer', () => {
      const probe = pipe(build(Infinity), testSubscribe());
      expect(jest.getTimerCount()).toBe(0);
      expect(probe.assertNoErrors().assertNotComplete().values).not.toContain('x');
    });
  });
});

test.each(WAITS)('%s looks up the scheduler hook when it is subscribed to', (_, build) => {
  const flow = build(100);
  const { scheduler } = new Timeline();
  setHooks({ scheduler });
  const probe = pipe(flow, testSubscribe());
  scheduler.advanceTimeBy(100);
  expect(probe.values).toContain('x');
});

test('timestamp reads the clock, and timeInterval counts from each subscription', () => {
  const t = new Timeline();
  const source = t.source('10:a 25:b');
  const intervals = pipe(
    source,
    timeInterval(t.o),
    map((x) => x.value + x.interval),
  );
  expect([t.run(intervals), t.run(intervals)]).toEqual(['10:a10 25:b15', '10:a10 25:b15']);
  expect(
    t.run(
      pipe(
        source,
        timestamp(t.o),
        map((x) => x.value + x.timestamp),
      ),
    ),
  ).toBe('10:a60 25:b75');
});
