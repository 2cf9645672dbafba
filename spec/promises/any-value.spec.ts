import {
  AsyncSubject,
  BehaviorSubject,
  from,
  MulticastProcessor,
  PublishSubject,
  ReplaySubject,
  UnicastSubject,
} from '../../index.js';
import { failingAfter } from '../support/counting.js';
import { Recorder } from '../support/recorder.js';
import { takeUndeliverable } from '../support/reported.js';
import { expectOfEach, operatorRows, Rig, rows } from './every-row.js';

// The scenario table sends undefined, null and NaN through every row as items. Here they are errors.

const ITEMS = [3, 1, 2];
const ODD = [undefined, null, NaN, 0, false, '', Symbol('odd'), Object.freeze(Object.create(null))];

// A checkpoint warns of an error that it cannot mark.
beforeEach(() => void jest.spyOn(console, 'warn').mockImplementation(() => {}));
afterEach(() => void jest.restoreAllMocks());

describe.each(ODD.map((odd) => [odd]))('%p', (odd) => {
  const usual = new Error('usual');
  const outcome = ({ values, end }: Recorder, error: unknown) => ({
    count: values.length,
    end: typeof end === 'object' ? (Object.is(end.error, error) ? 'that error' : 'another error') : end,
  });

  test('from a source goes where an Error goes', () =>
    expectOfEach(operatorRows, async (row) => {
      const run = async (error: unknown) =>
        outcome(await new Rig(row).record(failingAfter(ITEMS, error), ITEMS), error);
      expect(await run(odd)).toEqual(await run(usual));
    }));

  test('from a callback goes where an Error goes', () =>
    expectOfEach(rows, async (row) => {
      const run = async (error: unknown) => {
        const rig = new Rig(
          row,
          () =>
            (() => {
              throw error;
            }) as never,
        );
        return { ...outcome(await rig.record(from(ITEMS), ITEMS), error), reported: takeUndeliverable().length };
      };
      expect(await run(odd)).toEqual(await run(usual));
    }));

  test('waits in a subject as an item, and ends it as an error', () => {
    const subjects = [
      new PublishSubject(),
      new ReplaySubject(),
      new UnicastSubject(),
      new MulticastProcessor(),
      new BehaviorSubject(odd),
    ];
    for (const subject of subjects) {
      const recorder = new Recorder(0).attach(subject);
      if (!(subject instanceof BehaviorSubject)) subject.onNext(odd);
      subject.onNext(odd);
      subject.onError(odd);
      recorder.request(2);
      expect([recorder.values, recorder.end, subject.hasError]).toStrictEqual([[odd, odd], { error: odd }, true]);
    }
    const last = new AsyncSubject();
    last.onNext(odd);
    last.onComplete();
    expect(new Recorder().attach(last).values).toStrictEqual([odd]);
  });
});
