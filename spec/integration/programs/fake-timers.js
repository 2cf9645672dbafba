import * as rx from 'rxflume';
import { testSubscribe } from 'rxflume/testing';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** Runs a stream for a second of fake time, and lists each signal as `time:signal`. */
async function timeline(stream) {
  const start = Date.now();
  const signals = [];
  const note = (signal) => signals.push(`${Date.now() - start}:${signal}`);
  stream.subscribe({ next: note, error: (error) => note(error.name), complete: () => note('|') });
  await vi.advanceTimersByTimeAsync(1000);
  return signals.join(' ');
}

const ticks = (count) => rx.interval(30).pipe(rx.take(count));
const failing = rx.concat(
  ['try'],
  rx.fromCallable(() => Promise.reject(new RangeError())),
);

test.each([
  ['interval', ticks(3), '30:0 60:1 90:2 90:|'],
  ['debounce', rx.concat(ticks(3), rx.timer(200)).pipe(rx.debounce(50)), '140:2 290:0 290:|'],
  ['timeout', rx.concat(ticks(2), rx.never()).pipe(rx.timeout(50)), '30:0 60:1 110:TimeoutError'],
  ['delay', ticks(2).pipe(rx.delay(100)), '130:0 160:1 160:|'],
  [
    'retry',
    failing.pipe(rx.retry({ count: 3, delay: 100, factor: 2 })),
    '0:try 100:try 300:try 700:try 700:RangeError',
  ],
  ['bufferTime', ticks(7).pipe(rx.bufferTime(100)), '100:0,1,2 200:3,4,5 210:6 210:|'],
  ['throttleFirst', ticks(9).pipe(rx.throttleFirst(100)), '30:0 150:4 270:8 270:|'],
])('%s keeps fake time, and leaves no timer', async (_name, stream, expected) => {
  expect(await timeline(stream)).toBe(expected);
  expect(vi.getTimerCount()).toBe(0);
});

test('observeOn waits for the fake clock, also after a task was left on an earlier one', () => {
  const observe = () => rx.range(1, 3).pipe(rx.observeOn(rx.asyncScheduler), testSubscribe());
  observe();
  vi.useRealTimers();
  vi.useFakeTimers();
  const subscriber = observe().assertNoValues();
  vi.advanceTimersByTime(0);
  subscriber.assertResult(1, 2, 3);
});

test('timestamp counts from the start of the fake clock, whatever the system time is set to', () => {
  vi.useRealTimers();
  vi.useFakeTimers({ now: 5000 });
  vi.setSystemTime(9000);
  const subscriber = rx.timer(10).pipe(rx.timestamp(), testSubscribe());
  vi.runAllTimers();
  subscriber.assertResult({ value: 0, timestamp: 5010 });
});

test('real timers work again afterwards', async () => {
  vi.useRealTimers();
  expect(await rx.lastValueFrom(ticks(1).pipe(rx.observeOn(rx.asyncScheduler)))).toBe(0);
});
