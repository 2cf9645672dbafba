import fc from 'fast-check';
import {
  BehaviorSubject,
  MulticastProcessor,
  PublishSubject,
  ReplaySubject,
  type Flowable,
  type Subject,
} from '../../../index.js';
import { TestScheduler } from '../../../src/testing/index.js';
import { Recorder } from '../../support/recorder.js';

const moves = fc.array(
  fc.record({
    kind: fc.constantFrom('push', 'push', 'push', 'push', 'join', 'join', 'request', 'request', 'cancel', 'wait'),
    who: fc.nat(7),
    demand: fc.constantFrom(0, 1, 1, 2, 5, Infinity),
    /** Made from inside the next callback, if one comes first. */
    nested: fc.boolean(),
  }),
  { maxLength: 60, size: 'max' },
);

/** With the latest item that each kind may start at, given how many were pushed before the subscriber came. */
describe.each<[string, (scheduler: TestScheduler) => Subject<any>, (pushed: number) => number]>([
  ['PublishSubject', () => new PublishSubject(), (pushed) => pushed],
  ['BehaviorSubject', () => new BehaviorSubject(), (pushed) => pushed - 1],
  ['ReplaySubject', () => new ReplaySubject(), () => 0],
  ['ReplaySubject of two', () => new ReplaySubject({ size: 2 }), (pushed) => pushed - 2],
  ['ReplaySubject with maxAge', (scheduler) => new ReplaySubject({ maxAge: 2, scheduler }), (pushed) => pushed],
  ['MulticastProcessor', () => new MulticastProcessor({ prefetch: 2 }), (pushed) => pushed],
])('%s', (_, make, latestStart) => {
  test('whatever is called from wherever, each subscriber gets an unbroken run of the items', () => {
    const property = fc.property(moves, (script) => {
      const scheduler = new TestScheduler();
      const subject = make(scheduler);
      const left = [...script];
      const members: { recorder: Recorder; latest: number; cancelled: boolean }[] = [];
      let pushed = 0;

      const join = (source: Flowable<number>, demand: number) => {
        const recorder = new Recorder(demand, () => {
          while (left[0]?.nested) play();
        });
        members.push({ recorder, latest: Math.max(0, latestStart(pushed)), cancelled: false });
        recorder.attach(source);
      };
      const play = () => {
        const { kind, who, demand } = left.shift()!;
        const member = members[who % members.length];
        if (kind === 'push') subject.onNext(pushed++);
        else if (kind === 'join') join(subject, demand);
        else if (kind === 'wait') scheduler.advanceTimeBy(1);
        else if (kind === 'request') member?.recorder.request(demand || 1);
        else if (member) {
          member.cancelled = true;
          member.recorder.cancel();
        }
      };
      while (left.length > 0) play();
      subject.onComplete();
      for (const { recorder } of members) recorder.request(Infinity);

      for (const { recorder, latest, cancelled } of members) {
        const first = (recorder.values[0] as number | undefined) ?? (cancelled ? 0 : pushed);
        const length = cancelled ? recorder.values.length : pushed - first;
        expect(recorder.faults).toEqual([]);
        expect(recorder.values).toEqual(Array.from({ length }, (_, i) => first + i));
        expect(first).toBeLessThanOrEqual(latest);
        if (!cancelled) expect(recorder.end).toBe('complete');
      }
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
