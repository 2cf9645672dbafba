import fc from 'fast-check';
import { Flowable, MissingBackpressureError, type OverflowOptions } from '../../../index.js';
import { Outlet } from '../../../src/drains/outlet.js';
import { overflowOption } from '../../../src/drains/overflow.js';
import { Recorder } from '../../support/recorder.js';
import { takeUndeliverable } from '../../support/reported.js';

function setUp(initial: number, options?: OverflowOptions<unknown>, afterNext?: () => void) {
  const producer = { onRequest: jest.fn(), stop: jest.fn() };
  let out!: Outlet<unknown>;
  const recorder = new Recorder(initial, afterNext).attach(
    new Flowable((sink) => (out = new Outlet(sink, 'tap', producer, overflowOption('tap', options))).open()),
  );
  const push = (...values: unknown[]) => values.forEach((value) => out.onNext(value));
  return { out, recorder, producer, push };
}

test('onError and onComplete wait behind the items, but stop the producer at once', () => {
  const { out, recorder, producer, push } = setUp(1);
  push(1, undefined);
  out.onError('boom');
  push(3);
  expect([recorder.values, recorder.end, producer.stop.mock.calls.length]).toEqual([[1], undefined, 1]);
  recorder.request(1);
  expect([recorder.values, recorder.end, producer.stop.mock.calls.length]).toEqual([
    [1, undefined],
    { error: 'boom' },
    1,
  ]);
});

test('fail goes ahead of the items, and a later error is reported', () => {
  const { out, recorder, push } = setUp(0);
  push(1);
  out.fail('first');
  out.fail('second');
  out.onError('third');
  expect([recorder.values, recorder.end, takeUndeliverable()]).toEqual([[], { error: 'first' }, ['second', 'third']]);
});

test('signals from inside onNext are queued', () => {
  const { out, recorder, push } = setUp(Infinity, { overflow: 'error' }, () => {
    if (recorder.values.length > 1) return;
    push(2, 3);
    out.onComplete();
  });
  push(1);
  expect(recorder).toMatchObject({ values: [1, 2, 3], end: 'complete', faults: [] });
});

test('the producer hears of demand outside any signal, and never inside itself', () => {
  const log: string[] = [];
  const { recorder, producer, push } = setUp(0, undefined, () => {
    if (recorder.values.length === 1) [1, 2].forEach((n) => recorder.request(n));
    log.push('onNext returns');
  });
  producer.onRequest.mockImplementation((n) => (log.push(`asked for ${n}`), push(n), log.push('onRequest returns')));
  recorder.request(1);
  expect(log).toEqual([
    'asked for 1',
    'onNext returns',
    'onRequest returns',
    'asked for 3',
    'onNext returns',
    'onRequest returns',
  ]);
});

test('by default it holds a million items, delivers them, then fails by name with the remedies', () => {
  const { out, recorder } = setUp(0);
  for (let i = 0; i < 1e6; i++) out.onNext(i);
  expect([out.closed, out.credit]).toEqual([false, -1e6]);
  out.onNext('too many');
  recorder.request(Infinity);
  expect([recorder.values.length, recorder.values.at(-1)]).toEqual([1e6, 1e6 - 1]);
  const { error } = recorder.end as { error: Error };
  expect(error).toBeInstanceOf(MissingBackpressureError);
  expect(error.message).toMatch(/^tap: more than 1000000 items .*onBackpressureBuffer/);
});

test('what onDrop throws fails the stream, after the waiting items', () => {
  const onDrop = () => {
    throw 'boom';
  };
  const { recorder, push } = setUp(0, { overflow: 'drop', capacity: 1, onDrop });
  push(1, 2);
  recorder.request(1);
  expect(recorder).toMatchObject({ values: [1], end: { error: 'boom' } });
});

test('every policy matches an array model', () => {
  const policy = fc.constantFrom('buffer', 'drop', 'latest', 'error');
  const steps = fc.array(fc.oneof({ weight: 3, arbitrary: fc.constant('push') }, fc.integer({ min: 1, max: 3 })), {
    maxLength: 40,
    size: 'max',
  });
  fc.assert(
    fc.property(policy, fc.nat(3), steps, (overflow, capacity, steps) => {
      const dropped: unknown[] = [];
      const { recorder, push } = setUp(0, { overflow, capacity, onDrop: (value) => dropped.push(value) });
      const model = {
        sent: [] as unknown[],
        dropped: [] as unknown[],
        waiting: [] as unknown[],
        demand: 0,
        failed: false,
      };
      steps.forEach((step, item) => {
        if (typeof step === 'number') {
          recorder.request(step);
          model.demand += step;
        } else {
          push(item);
          if (!model.failed) model.waiting.push(item);
        }
        for (; model.demand > 0 && model.waiting.length > 0; model.demand--) model.sent.push(model.waiting.shift());
        if (model.waiting.length <= capacity) return;
        model.dropped.push(overflow === 'latest' ? model.waiting.shift() : model.waiting.pop());
        model.failed = overflow === 'buffer' || overflow === 'error';
      });
      const ended = model.failed && model.waiting.length === 0;
      expect([recorder.values, dropped, recorder.done, recorder.faults]).toEqual([
        model.sent,
        model.dropped,
        ended,
        [],
      ]);
    }),
    { seed: 1, numRuns: 300 },
  );
});
