import {
  audit,
  debounce,
  interval,
  MissingBackpressureError,
  pipe,
  range,
  sample,
  take,
  throttleFirst,
  throttleLast,
  throttleLatest,
  timer,
  empty,
} from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { Timeline } from './timeline.js';

let t: Timeline;
beforeEach(() => void (t = new Timeline()));

describe('audit', () => {
  test('emits the newest item a fixed time after the first, flushes on completion and drops on error', () => {
    expect(t.run(pipe(t.source('1:a 3:b 5:c 7:d 13:e 15:|'), audit(3, t.o)))).toBe('4:b 8:d 15:e 15:|');
    expect(t.run(pipe(t.source('1:a 30:b 35:#'), audit(10, t.o)))).toBe('11:a 35:#boom');
  });

  test('only an item that finds no wait running starts one', () => {
    const flow = pipe(
      t.source('1:50 10:5 60:7 90:|'),
      audit((ms) => timer(Number(ms), t.o)),
    );
    expect(t.run(flow)).toBe('51:5 67:7 90:|');
  });

  test('results wait for demand', () => {
    expect(t.run(pipe(t.source('1:a 20:b 40:|'), audit(5, t.o)), { 50: 1, 60: 1 })).toBe('50:a 60:b 60:|');
  });

  test('holds a timer only while an item waits', () => {
    const input = manual();
    const probe = pipe(input.source, audit(10, t.o), testSubscribe());
    input.next('a', undefined);
    t.scheduler.advanceTimeBy(10);
    probe.assertValues(undefined);
    expect(t.scheduler.pendingTasks).toBe(0);
    input.next('b');
    expect(t.scheduler.pendingTasks).toBe(1);
    probe.cancel();
    expect(t.scheduler.pendingTasks).toBe(0);
  });
});

describe('debounce', () => {
  test('emits after a silence, flushes on completion and drops on error', () => {
    expect(t.run(pipe(t.source('1:a 5:b 30:c 35:|'), debounce(10, t.o)))).toBe('15:b 35:c 35:|');
    expect(t.run(pipe(t.source('1:a 30:b 35:#'), debounce(10, t.o)))).toBe('11:a 35:#boom');
  });

  test('sets one timer for each period of a burst, not one for each item', () => {
    const scheduler = t.watched();
    const input = manual<number>();
    const probe = pipe(input.source, debounce(1000, { scheduler }), testSubscribe());
    for (let i = 0; i < 900; i++) {
      input.next(i);
      t.scheduler.advanceTimeBy(1);
    }
    t.scheduler.advanceTimeTo(1898);
    probe.assertNoValues();
    t.scheduler.advanceTimeTo(1899);
    probe.assertValues(899);
    expect([scheduler.timers, t.scheduler.pendingTasks]).toEqual([2, 0]);
  });

  test('each item can bring its own wait', () => {
    const flow = pipe(
      t.source('1:50 10:5 20:30 90:|'),
      debounce((ms) => timer(Number(ms), t.o)),
    );
    expect(t.run(flow)).toBe('15:5 50:30 90:|');
  });

  test.each([
    ['3:|', '4:a 9:|'],
    ['3:x 4:#', '4:a 9:|'],
    ['3:#', '4:#boom'],
  ])('a wait of %s gives %s', (wait, expected) => {
    expect(
      t.run(
        pipe(
          t.source('1:a 9:|'),
          debounce(() => t.source(wait)),
        ),
      ),
    ).toBe(expected);
  });

  test('a newer item cancels the wait of the one before', () => {
    const [input, wait] = [manual(), manual()];
    const probe = pipe(
      input.source,
      debounce(() => wait.source),
      testSubscribe(),
    );
    input.next('a', 'b', 'c');
    expect([wait.subscriptions, wait.active]).toEqual([3, 1]);
    probe.cancel();
    expect(wait.active).toBe(0);
  });

  test('past 1,000,000 unrequested results it delivers them, then fails by name', () => {
    const silence = empty();
    const probe = pipe(
      range(0, Infinity),
      debounce(() => silence),
      testSubscribe(0),
    );
    probe.assertNoErrors().requestMore(Infinity).assertValueCount(1_000_000);
    probe.assertError(MissingBackpressureError).assertError(/^debounce: /);
  });
});

describe.each([
  ['sample', sample],
  ['throttleLast', throttleLast],
])('%s by a period', (_, operator) => {
  test('emits the newest item of each period, and nothing for a silent one', () => {
    const source = t.source('1:a 5:b 25:c 33:d 35:|');
    expect(t.run(pipe(source, operator(10, t.o)))).toBe('10:b 30:c 35:|');
    expect(t.run(pipe(source, operator(10, { ...t.o, emitLast: true })))).toBe('10:b 30:c 35:d 35:|');
  });

  test('late timers do not add up', () => {
    const flow = pipe(interval(7, t.o), operator(100, { scheduler: t.watched(3) }), take(4));
    expect(t.run(flow)).toBe('103:13 203:27 303:42 403:56 403:|');
  });
});

describe('sample by a stream', () => {
  test.each([
    ['10:x 11:x 30:x', false, '10:b 30:c 40:|'],
    ['10:x 28:|', false, '10:b 28:|'],
    ['10:x 28:|', true, '10:b 28:c 28:|'],
    ['10:x 28:#', true, '10:b 28:#boom'],
  ])('ticks of %s, emitLast %s', (ticks, emitLast, expected) => {
    expect(t.run(pipe(t.source('1:a 5:b 25:c 40:|'), sample(t.source(ticks), { emitLast })))).toBe(expected);
  });

  test('the end of either stream cancels the other', () => {
    for (const first of [0, 1]) {
      const both = [manual(), manual()];
      const probe = pipe(both[0].source, sample(both[1].source), testSubscribe());
      both[first].complete();
      probe.assertResult();
      expect(both[1 - first].teardowns).toBe(1);
    }
  });
});

test('throttleFirst counts from the item it let through, with no timer', () => {
  const scheduler = t.watched();
  const flow = pipe(t.source('1:a 10:b 11:c 20:d 40:e 41:|'), throttleFirst(10, { scheduler }));
  expect(t.run(flow)).toBe('1:a 11:c 40:e 41:|');
  expect(scheduler.timers).toBe(0);
});

describe('throttleLatest', () => {
  test('emits at once when idle, and the newest item after each pause', () => {
    const source = t.source('1:a 3:b 5:c 15:d 50:e 52:f 55:|');
    expect(t.run(pipe(source, throttleLatest(10, t.o)))).toBe('1:a 11:c 21:d 50:e 55:|');
    expect(t.run(pipe(source, throttleLatest(10, { ...t.o, emitLast: true })))).toBe('1:a 11:c 21:d 50:e 55:f 55:|');
  });

  test('holds no timer while idle', () => {
    const input = manual();
    pipe(input.source, throttleLatest(10, t.o), testSubscribe());
    input.next('a', 'b');
    t.scheduler.advanceTimeBy(20);
    expect(t.scheduler.pendingTasks).toBe(0);
  });
});

test.each([
  ['debounce', debounce],
  ['sample', sample],
  ['throttleFirst', throttleFirst],
  ['throttleLatest', throttleLatest],
])('%s keeps its results, and an error behind them, until they are requested', (_, operator) => {
  const flow = pipe(t.source('1:a 21:b 45:#'), operator(10, t.o));
  expect(t.run(flow, { 100: 1, 200: 1 })).toBe('100:a 200:b 200:#boom');
});
