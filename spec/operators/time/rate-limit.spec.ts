import fc from 'fast-check';
import { pipe, range, rateLimit, take } from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { Timeline } from './timeline.js';

let t: Timeline;
beforeEach(() => void (t = new Timeline()));

test('lets a burst through in each period, and completes with the last item', () => {
  expect(t.run(pipe(range(1, 5), rateLimit(2, 10, t.o)))).toBe('0:1 0:2 10:3 10:4 20:5 20:|');
});

test('the window slides, and a quiet spell saves up no more than the count', () => {
  const flow = pipe(t.source('98:a 99:b 100:c 101:d 102:e 103:|'), rateLimit(2, 10, t.o));
  expect(t.run(flow)).toBe('98:a 99:b 108:c 109:d 118:e 118:|');
});

test('asks the source for no more than the demand or the rate allows', () => {
  const input = manual();
  const probe = pipe(input.source, rateLimit(3, 10, t.o), testSubscribe(2));
  input.next('a', 'b');
  expect([input.requests, t.scheduler.pendingTasks]).toEqual([[2], 0]);
  probe.requestMore(100);
  t.scheduler.advanceTimeBy(1000);
  expect([input.requests, t.scheduler.pendingTasks]).toEqual([[2, 1, 2], 0]);
});

test('an unlimited count or a period of 0 holds nothing back, and an endless period allows one burst', () => {
  expect(t.run(pipe(range(1, 3), rateLimit(Infinity, 10, t.o)))).toBe('0:1 0:2 0:3 0:|');
  expect(t.run(pipe(range(1, 3), rateLimit(2, Infinity, t.o)))).toBe('0:1 0:2');
  pipe(range(0, Infinity), rateLimit(1, 0, t.o), take(100_000), testSubscribe()).assertComplete();
});

test('each item leaves as early as its arrival, its request and the rate allow', () => {
  const gaps = fc.array(fc.tuple(fc.nat(15), fc.nat(15)), { minLength: 1, maxLength: 30 });
  const property = fc.property(gaps, fc.integer({ min: 1, max: 4 }), fc.nat(40), (gaps, count, period) => {
    const timeline = new Timeline();
    const requests: Record<number, number> = {};
    const script: string[] = [];
    const leaves: number[] = [];
    let [arrives, asked] = [0, 0];
    gaps.forEach(([arrivalGap, requestGap], i) => {
      script.push(`${(arrives += arrivalGap)}:${i}`);
      asked += requestGap;
      requests[asked] = (requests[asked] ?? 0) + 1;
      leaves.push(Math.max(arrives, asked, i < count ? 0 : leaves[i - count] + period));
    });
    const flow = pipe(timeline.source(script.join(' ')), rateLimit(count, period, timeline.o));
    expect(timeline.run(flow, requests)).toBe(leaves.map((time, i) => `${time}:${i}`).join(' '));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
