import { join } from 'node:path';
import { create, Flowable, fromEvent, hide } from '../../index.js';
import { Graph } from '../../inspect/graph.js';
import { inspect } from '../../inspect/index.js';
import type { Consumer } from '../../src/flowable/consumer.js';
import { Inlet } from '../../src/fusion/inlet.js';
import type { Stage } from '../../src/stages/stage.js';
import { exportsOf, ROOT } from '../meta/catalogue.js';
import { expectOfEach, operatorOf, Rig, rows, valuesOf } from '../promises/every-row.js';
import type { Recorder } from '../support/recorder.js';
import type { Row } from '../support/scenario-row.js';
import { ITEMS, runsOf } from './runs.js';
import { allStages } from './support.js';

/** They have no stage at run time: they end at once, or hand their subscriber to another stream, which is shown. */
const STAGELESS = ['autoConnect', 'cast', 'defer', 'eachRail', 'empty', 'fromRails', 'throwError'];
/** These names from RxJS only call other operators, and a snapshot shows those. */
const SHOWN_AS: Record<string, string> = {
  catchError: 'onErrorResumeNext',
  debounceTime: 'debounce',
  every: 'all',
  finalize: 'doFinally',
  find: 'firstOrDefault',
  forkJoin: 'combineLatest',
  of: 'just',
  race: 'amb',
  tap: 'doOnNext',
  toArray: 'toList',
};
/** Their rows wrap them in a stream. As the ends of pipelines, they are named in handles.spec.ts. */
const LAST_STAGES = exportsOf(join(ROOT, 'operators/consume/index.ts')).map(({ name }) => name);

/** A fused array is polled to its end, and never completes its stage. */
const isUsedUp = ({ arg }: Stage) => arg instanceof Inlet && arg.finished;

afterEach(() => jest.restoreAllMocks());

test('a snapshot names every operator and source', () => {
  const named = new Set<string>();
  // The rows of `fromEvent` have ended by the time that they are subscribed to.
  const listening: Row = { name: 'fromEvent', build: () => fromEvent(new EventTarget(), 'x'), model: () => [] };
  for (const row of [...rows, listening]) {
    for (const run of runsOf(row)) {
      const subscription = run();
      const names = allStages(inspect(subscription).stages).map(({ name }) => name);
      subscription.cancel();
      expect(names).not.toContain('');
      if (names.includes(SHOWN_AS[operatorOf(row)] ?? operatorOf(row))) named.add(operatorOf(row));
    }
  }
  const unnamed = new Set(rows.map(operatorOf).filter((name) => !named.has(name) && !LAST_STAGES.includes(name)));
  expect([...unnamed].sort()).toEqual(STAGELESS);
});

test('a snapshot reaches every stream that an operator is subscribed to', () =>
  expectOfEach(
    // What stands behind a publisher is a pipeline of its own.
    rows.filter((row) => ![...LAST_STAGES, 'fromPublisher'].includes(operatorOf(row))),
    async (row) => {
      for (const run of runsOf(row)) {
        const attach = jest.spyOn(Flowable.prototype, 'attach');
        const subscription = run() as Consumer;
        const attached = attach.mock.calls.map(([sink]) => sink as Stage);
        attach.mockRestore();
        if (!subscription.sink) continue;
        const reached = new Graph(subscription.sink as Stage)['stages'];
        const missed = attached
          .filter((stage) => !stage.done && !isUsedUp(stage) && !reached.has(stage))
          .map(({ label }) => label);
        subscription.cancel();
        expect(missed).toEqual([]);
      }
    },
  ));

test('a snapshot between any two items changes no result', () =>
  expectOfEach(
    rows.filter((row) => !row.lossy),
    async (row) => {
      const rig = new Rig(row);
      const values: unknown[] = [];
      let subscription: Consumer;
      const source = create((emitter) => {
        ITEMS.forEach((item) => emitter.onNext(item));
        emitter.onComplete();
      });
      rig.build(source.pipe(hide()), ITEMS).subscribe({
        onSubscribe: (given) => (subscription = given as Consumer).request(1),
        onNext(value) {
          values.push(value);
          String(inspect(subscription));
          subscription.request(1);
        },
        onError() {},
        onComplete() {},
      });
      await rig.settle({ values } as Recorder);
      expect(values).toEqual(valuesOf(row.model(ITEMS)));
    },
  ));
