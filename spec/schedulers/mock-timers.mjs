import { deepStrictEqual } from 'node:assert';
import { test } from 'node:test';
import * as rx from 'rxflume';

/** Lists each signal as `time:signal`, by the scheduler's clock. */
function record(stream) {
  const start = rx.asyncScheduler.now();
  const signals = [];
  const note = (signal) => signals.push(`${rx.asyncScheduler.now() - start}:${signal}`);
  stream.subscribe({ next: note, error: (error) => note(error.name), complete: () => note('|') });
  return signals;
}

const ticks = (count, period = 30) => rx.interval(period).pipe(rx.take(count));
const timelines = [
  ['interval', ticks(3), '30:0 60:1 90:2 90:|'],
  ['a period of 1 ms', ticks(3, 1), '1:0 2:1 3:2 3:|'],
  ['two intervals', rx.merge(ticks(2), ticks(2, 40)), '30:0 40:0 60:1 80:1 80:|'],
  ['debounce', rx.concat(ticks(3), rx.timer(200)).pipe(rx.debounce(50)), '140:2 290:0 290:|'],
  ['timeout', rx.concat(ticks(2), rx.never()).pipe(rx.timeout(50)), '30:0 60:1 110:TimeoutError'],
  ['delay', ticks(2).pipe(rx.delay(100)), '130:0 160:1 160:|'],
  ['observeOn', ticks(2, 35).pipe(rx.observeOn(rx.asyncScheduler)), '35:0 70:1 70:|'],
  ['bufferTime', ticks(7).pipe(rx.bufferTime(100)), '100:0,1,2 200:3,4,5 210:6 210:|'],
  ['throttleFirst', ticks(9).pipe(rx.throttleFirst(100)), '30:0 150:4 270:8 270:|'],
];

for (const [mocked, options] of [
  ['everything', { now: 5000 }],
  ['all but Date', { apis: ['setTimeout', 'setImmediate'] }],
]) {
  for (const step of [1, 10, 1000]) {
    for (const [name, stream, expected] of timelines) {
      test(`${name}, with ${mocked} mocked, in ticks of ${step} ms`, (t) => {
        t.mock.timers.enable(options);
        const signals = record(stream);
        for (let time = step; time <= 1000; time += step) {
          t.mock.timers.tick(step);
          deepStrictEqual(
            signals,
            expected.split(' ').filter((signal) => parseInt(signal) <= time),
          );
        }
      });
    }
  }
}

test('a wait may be longer than the longest timeout', (t) => {
  t.mock.timers.enable();
  const signals = record(rx.timer(2 ** 32));
  t.mock.timers.tick(2 ** 32 - 1);
  deepStrictEqual(signals, []);
  t.mock.timers.tick(1);
  deepStrictEqual(signals, ['4294967296:0', '4294967296:|']);
});

test('the real clock comes back', async () => {
  const { timestamp } = await rx.lastValueFrom(rx.timer(2).pipe(rx.timestamp()));
  deepStrictEqual(Math.abs(timestamp - Date.now()) < 60_000, true);
});
