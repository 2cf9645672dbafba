import fc from 'fast-check';
import { empty, Flowable, from, hide, just, pipe, range, throwError } from '../../../index.js';
import { SubscriptionArbiter, type Plan } from '../../../src/drains/arbiter.js';
import { manual } from '../../support/manual.js';
import { Recorder } from '../../support/recorder.js';

/** Runs the sources in turn, going on after an error. */
function setUp(sources: Iterable<Flowable<unknown>>, recorder: Recorder) {
  const iterator = sources[Symbol.iterator]();
  const plan = {
    advance(): Flowable<unknown> | undefined {
      const { done, value } = iterator.next();
      if (done) arbiter.complete();
      return value;
    },
    innerError: jest.fn(),
    release: jest.fn(),
  } satisfies Plan<unknown>;
  let arbiter!: SubscriptionArbiter<unknown>;
  recorder.attach(new Flowable((sink) => (arbiter = new SubscriptionArbiter(sink, plan)).open()));
  return { arbiter, plan, recorder };
}

test('carries unmet demand to the next source', () => {
  const [first, second] = [manual(), manual()];
  const { recorder } = setUp([first.source, second.source], new Recorder(5));
  first.next(1, 2);
  recorder.request(1);
  first.complete();
  expect([first.requests, second.requests]).toEqual([[5, 1], [4]]);
});

test('abandon cancels the running source, and the next starts at the next drain', () => {
  const [first, second] = [manual(), manual()];
  const { arbiter } = setUp([first.source, second.source], new Recorder(2));
  arbiter.abandon();
  expect([first.active, second.active]).toEqual([0, 0]);
  arbiter.drain();
  expect(second.requests).toEqual([2]);
});

test("a source's error goes to the plan, and the plan's own throw fails the stream", () => {
  function* sources() {
    yield throwError(() => 'inner');
    yield just(1);
    throw 'plan';
  }
  const { recorder, plan } = setUp(sources(), new Recorder());
  expect(recorder).toMatchObject({ values: [1], end: { error: 'plan' } });
  expect([plan.innerError.mock.calls, plan.release.mock.calls]).toEqual([[['inner', true]], [[]]]);
});

test.each([
  ['a range', range(0, Infinity)],
  ['a hidden range', pipe(range(0, Infinity), hide())],
])('cancel reaches %s at once, and releases the plan once', (_, source) => {
  const recorder: Recorder = new Recorder(Infinity, () => recorder.values.length === 2 && recorder.cancel());
  const { arbiter, plan } = setUp([source, just('never')], recorder);
  arbiter.cancel();
  expect([recorder.values, plan.release.mock.calls]).toEqual([[0, 1], [[]]]);
});

test('a million synchronous sources keep the stack flat', () => {
  const kinds = [empty(), pipe(just(1), hide())];
  function* sources() {
    for (let i = 0; i < 1e6; i++) yield kinds[i % 2];
  }
  const recorder: Recorder = new Recorder(1, () => recorder.request(1));
  setUp(sources(), recorder);
  expect([recorder.values.length, recorder.end, recorder.faults]).toEqual([5e5, 'complete', []]);
});

test('emits exactly the demand, in order, whatever kinds of source it runs and whenever demand comes', () => {
  const kinds = [
    (xs: number[]) => just(...xs),
    (xs: number[]) => pipe(from(xs), hide()),
    (xs: number[]) => from(xs.values()),
  ];
  const parts = fc.array(fc.tuple(fc.constantFrom(...kinds), fc.array(fc.nat(), { maxLength: 4 })));
  fc.assert(
    fc.property(parts, fc.array(fc.integer({ min: 1, max: 4 })), fc.array(fc.nat(2)), (parts, outside, inside) => {
      const all = parts.flatMap(([, items]) => items);
      let requested = 0;
      const request = (n = 0) => n > 0 && ((requested += n), recorder.request(n));
      const recorder: Recorder = new Recorder(0, () => request(inside[recorder.values.length]));
      setUp(
        parts.map(([make, items]) => make(items)),
        recorder,
      );
      for (const n of [...outside, Infinity]) {
        request(n);
        expect(recorder.values).toEqual(all.slice(0, requested));
      }
      expect(recorder).toMatchObject({ end: 'complete', faults: [] });
    }),
    { seed: 1, numRuns: 200 },
  );
});
