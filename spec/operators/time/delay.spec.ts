import { delay, delaySubscription, empty, just, never, pipe, range, throwError, timer } from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { counting } from '../../support/counting.js';
import { manual } from '../../support/manual.js';
import { takeUndeliverable } from '../../support/reported.js';
import { wrong } from '../../support/scenario-row.js';
import { Timeline } from './timeline.js';

let t: Timeline;
beforeEach(() => void (t = new Timeline()));

describe('delay by a time', () => {
  test('shifts items and completion alike', () => {
    expect(t.run(pipe(t.source('10:a 12:b 50:c 70:|'), delay(15, t.o)))).toBe('25:a 27:b 65:c 85:|');
    expect(t.run(pipe(empty(), delay(15, t.o)))).toBe('15:|');
  });

  test('an error cuts in, unless it is delayed too', () => {
    const source = t.source('10:a 30:b 35:#');
    expect(t.run(pipe(source, delay(15, t.o)))).toBe('25:a 35:#boom');
    expect(t.run(pipe(source, delay(15, { ...t.o, delayErrors: true })))).toBe('25:a 45:b 50:#boom');
  });

  test('an item waits out its delay before it is requested', () => {
    expect(t.run(pipe(range(1, 3), delay(10, t.o)), { 0: 2, 50: 1 })).toBe('10:1 10:2 50:3 50:|');
  });

  test('reads 128 items ahead', () => {
    const probe = counting();
    t.run(pipe(probe.source, delay(10, t.o)), { 0: 2, 50: 1 });
    expect(probe.produced).toBe(3 + 128);
  });

  test('keeps one timer for any number of items on their way', () => {
    const scheduler = t.watched();
    const probe = pipe(range(0, 10_000), delay(10, { scheduler }), testSubscribe());
    t.scheduler.advanceTimeBy(10);
    probe.assertValueCount(10_000).assertComplete();
    expect(scheduler.timers).toBe(1);
  });

  test('an item pushed from onNext gets its full delay, and holds up no earlier one', () => {
    const input = manual<string>();
    const seen: string[] = [];
    pipe(input.source, delay(10, t.o)).subscribe((x) => {
      seen.push(`${t.scheduler.now()}:${x}`);
      if (x === 'a') input.next('c');
    });
    input.next('a');
    t.scheduler.advanceTimeBy(3);
    input.next('b');
    t.scheduler.advanceTimeBy(100);
    expect(seen).toEqual(['10:a', '13:b', '20:c']);
  });
});

describe('delay by a stream for each item', () => {
  const byValue = (ms: string) => (ms === 'bad' ? throwError(() => 'wait') : timer(Number(ms), t.o));

  test('items overtake each other, and completion follows the last', () => {
    expect(t.run(pipe(t.source('1:50 2:10 3:|'), delay(byValue)))).toBe('12:10 51:50 51:|');
  });

  test('the first item or completion releases the item, and the stream is cancelled', () => {
    const gate = manual();
    const probe = pipe(
      just('a'),
      delay(() => gate.source),
      testSubscribe(),
    );
    gate.next(1, 2);
    probe.assertResult('a');
    expect(gate.active).toBe(0);
    expect(
      t.run(
        pipe(
          just('a'),
          delay(() => t.source('7:|')),
        ),
      ),
    ).toBe('7:a 7:|');
  });

  test('the item that is due first comes first, however few are requested', () => {
    expect(t.run(pipe(just('20', '10', '5'), delay(byValue)), { 0: 1, 50: 2 })).toBe('5:5 50:10 50:20 50:|');
  });

  test('any number of waits overlap', () => {
    const probe = pipe(
      range(0, 1000),
      delay(() => timer(10, t.o)),
      testSubscribe(),
    );
    t.scheduler.advanceTimeBy(10);
    probe.assertValueCount(1000).assertComplete();
  });

  test('a wait that fails ends the stream at once', () => {
    expect(t.run(pipe(t.source('1:50 2:bad 3:|'), delay(byValue)))).toBe('2:#wait');
  });

  test('with delayErrors the other items arrive first, and the lost item uses no demand', () => {
    const options = { delayErrors: true };
    expect(t.run(pipe(just('bad', '10'), delay(byValue, options)), { 0: 1 })).toBe('10:10 10:#wait');
    expect(t.run(pipe(t.source('1:50 2:bad 3:#'), delay(byValue, options)))).toBe('51:50 51:#AggregateError');
  });

  test('a cancel reports the errors that were held back', () => {
    pipe(just('bad', '10'), delay(byValue, { delayErrors: true }), testSubscribe()).cancel();
    expect(takeUndeliverable()).toEqual(['wait']);
  });

  test('a function that returns no stream is named', () => {
    pipe(
      just(1),
      delay(() => wrong(100)),
      testSubscribe(),
    ).assertFailure(/^delay: .* got 100$/);
  });
});

describe('delaySubscription', () => {
  test('subscribes after the wait, with the demand so far', () => {
    expect(t.run(pipe(range(1, 3), delaySubscription(10, t.o)), { 0: 1, 5: 1, 20: 1 })).toBe('10:1 10:2 20:3 20:|');
  });

  test.each([
    ['5:x 8:y', '6:a 7:|'],
    ['5:|', '6:a 7:|'],
    ['5:#', '5:#boom'],
  ])('waiting for %s gives %s', (gate, expected) => {
    expect(t.run(pipe(t.source('1:a 2:|'), delaySubscription(t.source(gate))))).toBe(expected);
  });

  test('a cancel during the wait lets go of the gate, and never subscribes', () => {
    const [input, gate] = [manual(), manual()];
    pipe(input.source, delaySubscription(gate.source), testSubscribe()).cancel();
    pipe(input.source, delaySubscription(10, t.o), testSubscribe()).cancel();
    pipe(input.source, delaySubscription(never()), testSubscribe());
    expect([input.subscriptions, gate.teardowns, t.scheduler.pendingTasks]).toEqual([0, 1, 0]);
  });

  test('an endless synchronous gate is cancelled at its first item', () => {
    pipe(just('a'), delaySubscription(range(0, Infinity)), testSubscribe()).assertResult('a');
  });
});
