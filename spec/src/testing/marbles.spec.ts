import fc from 'fast-check';
import { TestScheduler as RxTestScheduler } from 'rxjs/testing';
import { concat, interval, map, merge, never, pipe, range, setHooks, switchMap, take, timer } from '../../../index.js';
import { Flowable } from '../../../index.js';
import { IDLE } from '../../../src/stages/stage.js';
import { marbles, TestScheduler, type MarbleContext } from '../../../src/testing/index.js';
import { parseSignals } from '../../../src/testing/marbles/syntax.js';
import { wrong } from '../../support/scenario-row.js';

function messageOf(test: (context: MarbleContext) => void) {
  try {
    marbles(test);
  } catch (error) {
    expect(error).toMatchObject({ code: 'ERR_ASSERTION' });
    return (error as Error).message.split('\n');
  }
  throw new Error('the marble test passed');
}

test('diagrams mean what they mean in RxJS', () => {
  const piece = fc.constantFrom('-', '--', 'a', 'b', '7', '🙂', ' ', '(ab)', '(a b-c)', ' 10ms ', ' 1.5s ', ' 2m ');
  const kinds = { N: 'next', E: 'error', C: 'complete' };
  const diagrams = fc
    .tuple(fc.array(piece), fc.constantFrom('', '|', '#', '(a|)'))
    .map(([xs, end]) => xs.join('') + end);
  const factor = RxTestScheduler.frameTimeFactor;
  RxTestScheduler.frameTimeFactor = 1;
  fc.assert(
    fc.property(diagrams, (diagram) => {
      const theirs = RxTestScheduler.parseMarbles(diagram, undefined, undefined, false, true).map(
        ({ frame, notification: signal }: any) => ({
          frame,
          kind: kinds[signal.kind],
          value: signal.value ?? signal.error,
        }),
      );
      expect(parseSignals('cold', diagram, undefined, 'error')).toEqual(theirs);
    }),
    { seed: 1, numRuns: 300 },
  );
  RxTestScheduler.frameTimeFactor = factor;
});

describe('streams', () => {
  test('a cold one starts for each subscriber, and logs them', () =>
    marbles(({ cold, expectFlow, expectSubscriptions }) => {
      const source = cold('-a-|');
      expectFlow(concat(source, source)).toBe('-a--a-|');
      expectSubscriptions(source.subscriptions).toBe(['^--!', '---^--!']);
      expectSubscriptions(cold('-').subscriptions).toBe([]);
    }));

  test('a hot one runs from its ^, and tells a late subscriber that it has ended', () =>
    marbles(({ hot, expectFlow, expectSubscriptions }) => {
      const source = hot('-a-^-b-c-d-|');
      expectFlow(source).toBe('--b-c-d-|');
      expectFlow(source, '---^--!').toBe('----c');
      expectFlow(source, { subscription: '10ms ^' }).toBe('10ms |');
      expectSubscriptions(source.subscriptions).toBe(['^-------!', '---^--!', '10ms (^!)']);
      expectFlow(hot('-#-^')).toBe('#');
    }));

  test('values and errors may be anything', () =>
    marbles(({ cold, expectFlow }) => {
      expectFlow(cold('ab#', { a: undefined, b: [NaN] }, new Error('x'))).toBe(
        '01#',
        [undefined, [NaN]],
        new Error('x'),
      );
      expectFlow(cold('#', {}, undefined)).toBe('#', {}, undefined);
    }));

  test('a stream of streams is compared in frames from each arrival', () =>
    marbles(({ cold, expectFlow }) => {
      const timers = pipe(
        cold('-2--3|'),
        map((ms) => timer(Number(ms))),
      );
      expectFlow(timers).toBe('-x--y|', { x: cold('--(0|)', [0]), y: cold('---(0|)', [0]) } as never);
    }));

  test('an inner stream is cancelled by a switch', () =>
    marbles(({ cold, hot, expectFlow, expectSubscriptions }) => {
      const inner = cold('-x-y|');
      expectFlow(
        pipe(
          hot('a-b|'),
          switchMap(() => inner),
        ),
      ).toBe('-x-x-y|');
      expectSubscriptions(inner.subscriptions).toBe(['^-!', '--^---!']);
    }));
});

describe('demand', () => {
  test('holds items, and the end behind them', () =>
    marbles(({ cold, expectFlow }) => {
      expectFlow(cold('abcd|'), { demand: '1-----2---*' }).toBe('a-----(bc)(d|)');
      expectFlow(cold('a|'), { demand: '' }).toBe('-');
    }));

  test('adds up in a group, and before the subscription', () =>
    marbles(({ expectFlow }) => {
      expectFlow(range(0, 9), { demand: '(12)' }).toBe('(012)', [0, 1, 2]);
      expectFlow(range(0, 9), { demand: '11', subscription: '---^' }).toBe('---(01)', [0, 1]);
    }));

  test('an item without it fails the test', () => {
    const pushy = new Flowable<string>((sink) => (sink.onSubscribe(IDLE), void sink.onNext('a')));
    expect(messageOf(({ expectFlow }) => expectFlow(pushy, { demand: '' }).toBe('a'))[0]).toContain('without demand');
  });
});

describe('time', () => {
  test('is virtual for timed operators', () =>
    marbles(({ expectFlow, time }) => {
      expectFlow(pipe(interval(time('---|')), take(2))).toBe('---0--(1|)', [0, 1]);
      expectFlow(interval(60_000), '^ 2m !').toBe('1m 0 59999ms 1', [0, 1]);
    }));

  test('the default scheduler is put back, also after a failure', () => {
    const scheduler = new TestScheduler();
    setHooks({ scheduler });
    messageOf(({ expectFlow }) => expectFlow(never()).toBe('|'));
    timer(1).subscribe();
    expect(scheduler.pendingTasks).toBe(1);
  });

  test('flush runs it early', () =>
    marbles(({ hot, flush, scheduler }) => {
      const seen: string[] = [];
      hot('-a-b').subscribe((value) => seen.push(value));
      flush();
      expect([seen, scheduler.now()]).toEqual([['a', 'b'], 3]);
    }));

  test('that never stops is an error, not a hang', () => {
    expect(messageOf(({ expectFlow }) => expectFlow(interval(1)).toBe('-'))[0]).toMatch(/still running after 100000/);
  });
});

describe('a failure', () => {
  test('names the first difference and draws both streams under the demand', () => {
    expect(messageOf(({ cold, expectFlow }) => expectFlow(cold('-ab-|'), { demand: ' 1--1' }).toBe('-ab-|'))).toEqual([
      'expectFlow: expected "b" at frame 2, got "b" at frame 3',
      '  demand    1--1',
      '  expected  -ab-|',
      '  actual    -a-b|',
    ]);
  });

  test('draws groups, long gaps and unknown values', () => {
    expect(messageOf(({ expectFlow }) => expectFlow(merge([1, 2], timer(500))).toBe('a', { a: 1, z: 0 }))).toEqual([
      'expectFlow: expected nothing more, got 2 at frame 0',
      '  expected  a',
      '  actual    (a?) 496ms (z|)',
    ]);
  });

  test('tells errors and inner streams apart', () => {
    expect(messageOf(({ cold, expectFlow }) => expectFlow(cold('#', {}, 1)).toBe('#'))[0]).toBe(
      'expectFlow: expected the error "error" at frame 0, got the error 1 at frame 0',
    );
    expect(
      messageOf(({ cold, expectFlow }) => expectFlow(cold('x', { x: cold('a') })).toBe('x', { x: cold('-a') }))[0],
    ).toBe('expectFlow: expected a stream of ["a" at frame 1] at frame 0, got a stream of ["a" at frame 0] at frame 0');
  });

  test('draws subscriptions', () => {
    const lines = messageOf(({ cold, expectFlow, expectSubscriptions }) => {
      const source = cold('--|');
      expectFlow(source).toBe('--|');
      expectSubscriptions(source.subscriptions).toBe(['^', '-^!']);
    });
    expect(lines.slice(1)).toEqual(['  expected  ^', '            -^!', '  actual    ^-!']);
  });

  test('comes of an expectation without toBe', () => {
    expect(messageOf(({ expectFlow }) => void expectFlow(never()))).toEqual(['expectFlow: toBe was never called']);
  });
});

test.each<[string, (context: MarbleContext) => unknown]>([
  ['cold: the diagram must be a string', ({ cold }) => cold(wrong(1))],
  ['cold: the diagram must be one whose groups are closed', ({ cold }) => cold('(a')],
  ['cold: the diagram must be one whose groups pair up', ({ cold }) => cold('((a))')],
  ['cold: the diagram must be without a ^', ({ cold }) => cold('^a')],
  ['cold: the diagram must be without signals after its |', ({ cold }) => cold('|a')],
  ['cold: each item must be a key of the values, got "b"', ({ cold }) => cold('ab', { a: 1 })],
  ['hot: the diagram must be with one ^ at most', ({ hot }) => hot('^^')],
  ['hot: the diagram must be without a !', ({ hot }) => hot('a!')],
  ['time: the diagram must be one with a |', ({ time }) => time('--')],
  ['expectFlow: source must be a Flowable', ({ expectFlow }) => expectFlow(wrong([]))],
  ['expectFlow: the diagram must be demand', ({ expectFlow }) => expectFlow(never(), { demand: '-0' })],
  ['expectFlow: the diagram must be a subscription', ({ expectFlow }) => expectFlow(never(), '!^')],
  ['expectSubscriptions: subscriptions must be', ({ expectSubscriptions }) => expectSubscriptions(wrong(never()))],
  ['marbles: test must be synchronous', async () => {}],
])('%s', (message, test) => {
  expect(() => marbles(test)).toThrow(message);
});
