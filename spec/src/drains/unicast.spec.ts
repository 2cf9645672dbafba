import { Flowable, MissingBackpressureError } from '../../../index.js';
import { Unicast } from '../../../src/drains/unicast.js';
import { Recorder } from '../../support/recorder.js';

function setUp(capacity = 10) {
  const stop = jest.fn();
  const unicast = new Unicast<number>('test', { stop }, { capacity });
  return { out: unicast.out, stop, flow: new Flowable<number>((sink) => unicast.attach(sink)) };
}

test('items and the end wait for the subscriber and its demand', () => {
  const { out, flow } = setUp();
  out.onNext(1);
  out.onNext(2);
  out.onComplete();
  const recorder = new Recorder(1).attach(flow);
  expect([recorder.values, recorder.end]).toEqual([[1], undefined]);
  recorder.request(1);
  expect(recorder).toMatchObject({ values: [1, 2], end: 'complete', faults: [] });
});

test('a second subscriber is refused, and the first goes on', () => {
  const { out, flow, stop } = setUp();
  const first = new Recorder().attach(flow);
  expect(new Recorder().attach(flow)).toMatchObject({ end: { error: { code: 'ERR_ALREADY_SUBSCRIBED' } }, faults: [] });
  out.onNext(1);
  expect(first.values).toEqual([1]);
  first.cancel();
  expect(stop).toHaveBeenCalledTimes(1);
});

test('an overflow before the subscriber comes is delivered after the items', () => {
  const { out, flow } = setUp(1);
  out.onNext(1);
  out.onNext(2);
  expect(new Recorder().attach(flow)).toMatchObject({
    values: [1],
    end: { error: expect.any(MissingBackpressureError) },
  });
});
