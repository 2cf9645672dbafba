import * as rx from '../../index.js';
import type { Flowable } from '../../index.js';
import { Recorder } from '../support/recorder.js';
import { takeUndeliverable } from '../support/reported.js';
import { expectOfEach, numbers, operatorRows, Rig } from './every-row.js';

test('items pushed into a subject from below an operator nest in no callback, and keep one order', () =>
  expectOfEach(
    operatorRows.filter((row) => !row.name.startsWith('getSync')),
    async (row) => {
      const subject = new rx.PublishSubject<number>();
      const nested: string[] = [];
      let pushed = 0;
      const push = () => (pushed < 20 ? subject.onNext(pushed++) : undefined);
      const rig = new Rig(row, (callback) => {
        let running = false;
        return ((...args) => {
          if (running) nested.push(String(callback));
          running = true;
          push();
          running = false;
          return callback(...args);
        }) as typeof callback;
      });
      const before = new Recorder().attach(subject);
      const below = new Recorder(Infinity, () => (push(), push()));
      const after = new Recorder();
      after.attach(subject);
      await rig.record(subject, [], below);
      while (pushed < 20) push();
      subject.onComplete();
      await rig.settle(below);
      takeUndeliverable();
      expect([...nested, ...before.faults, ...below.faults, ...after.faults]).toEqual([]);
      expect([before.values, after.values]).toEqual([numbers(20), numbers(20)]);
    },
  ));

test.each(
  Object.entries<(source: Flowable<string>) => Flowable<string>>({
    share: rx.share(),
    shareReplay: rx.shareReplay(),
    cache: rx.cache(),
    publish: (source) => rx.pipe(source, rx.publish(), rx.autoConnect()),
    replay: (source) => rx.pipe(source, rx.replay({ size: 1 }), rx.refCount()),
  }),
)('all subscribers of %s see one order when each of them pushes', (_, multicast) => {
  const subject = new rx.PublishSubject<string>();
  const shared = multicast(subject);
  const recorders = ['a', 'b', 'c'].map((name, i) => {
    const recorder: Recorder = new Recorder(i === 1 ? 100 : Infinity, () => {
      if (recorder.values.length <= 2) subject.onNext(name + recorder.values.length);
    });
    return recorder.attach(shared);
  });
  subject.onNext('start');
  for (const { values, faults } of recorders) {
    expect({ values, faults }).toEqual({ values: ['start', 'a1', 'b1', 'c1', 'a2', 'b2', 'c2'], faults: [] });
  }
});
