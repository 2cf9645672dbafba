// A snapshot finds some of the operators' private fields by name alone. These tests fail when one is renamed.

import { Writable } from 'node:stream';
import * as rx from '../../index.js';
import { never, pipe, range } from '../../index.js';
import { Graph } from '../../inspect/graph.js';
import { inspect } from '../../inspect/index.js';
import { partsOf, ROLES, stageOf } from '../../inspect/parts.js';
import { toWritable } from '../../operators/node/index.js';
import type { Consumer } from '../../src/flowable/consumer.js';
import type { Stage } from '../../src/stages/stage.js';
import { TestScheduler } from '../../src/testing/index.js';
import { Alarm } from '../../src/time/alarm.js';
import { rows } from '../promises/every-row.js';
import type { Row } from '../support/scenario-row.js';
import { runsOf } from './runs.js';
import { allStages, requesting } from './support.js';

describe('over the whole scenario table', () => {
  const fields = new Set<string>();
  const alarmFields = new Set<string>();
  const withoutDemand = new Set<string>();

  beforeAll(() => {
    const lifted: Row = {
      name: 'lift',
      build: (source) =>
        pipe(
          source,
          rx.lift((downstream) => downstream),
        ),
      model: () => [],
    };
    for (const run of [...rows, lifted].flatMap(runsOf)) {
      const subscription = run() as Consumer;
      const stages = subscription.sink ? [...new Graph(subscription.sink as Stage)['stages']] : [];
      const parts = stages.filter(({ upstream }) => !stageOf(upstream)).flatMap((it) => partsOf(it.upstream).parts);
      for (const [field, value] of parts.flatMap(Object.entries)) {
        fields.add(field);
        if (value instanceof Alarm) alarmFields.add(field);
      }
      const shown = allStages(inspect(subscription).stages.slice(0, -1));
      // A stage that keeps no count of its own shows that of its source.
      if (!shown.some(({ name }) => name === 'never')) {
        for (const { name, demand, ended } of shown) if (demand === undefined && !ended) withoutDemand.add(name);
      }
      subscription.cancel();
    }
  });

  test('each field that leads to an input exists', () => {
    expect([...ROLES.keys()].filter((field) => !fields.has(field))).toEqual([]);
  });

  test('each timer is in a field named alarm', () => expect([...alarmFields]).toEqual(['alarm']));

  test('each stage shows its demand', () => expect([...withoutDemand]).toEqual([]));
});

test.each<[string, (scheduler: rx.Scheduler) => rx.Operator<any, unknown>]>([
  ['delay', (scheduler) => rx.delay(10, { scheduler })],
  ['observeOn', (scheduler) => rx.observeOn(scheduler)],
  ['rateLimit', (scheduler) => rx.rateLimit(1, 10, { scheduler })],
  [
    'retry',
    (scheduler) => (source) => pipe(source, rx.concatWith(rx.throwError(Error)), rx.retry({ delay: 10, scheduler })),
  ],
])('the timer of %s is found', (name, operator) => {
  const subscription = pipe(range(0, 3), operator(new TestScheduler())).subscribe();
  expect(inspect(subscription).verdict.text).toMatch(`${name} is waiting for its timer`);
});

test.each<[string, () => rx.Flowable<number> & { onNext(value: number): void }]>([
  ['PublishSubject', () => new rx.PublishSubject()],
  ['BehaviorSubject', () => new rx.BehaviorSubject(0)],
  ['ReplaySubject', () => new rx.ReplaySubject()],
  ['MulticastProcessor', () => new rx.MulticastProcessor()],
])('the backlog and the other subscribers of a %s are found', (name, make) => {
  const subject = make();
  const slow = requesting(0, subject);
  requesting(1000, pipe(subject, rx.map(String)));
  for (let i = name === 'BehaviorSubject' ? 1 : 0; i < 300; i++) subject.onNext(i);
  const [stage] = inspect(slow).stages;
  expect(stage).toMatchObject({ name, demand: 0, waiting: 300, branches: [{ role: 'subscriber', count: 1 }] });
  expect(stage.branches![0].stages).toMatchObject([{ name, repeated: true }, { name: 'map' }, { name: 'subscribe' }]);
});

test.each<[string, rx.Flowable<unknown>, object]>([
  [
    'flatMap',
    pipe(
      range(0, 2),
      rx.flatMap(() => pipe(range(0, 5), rx.hide()), 3),
    ),
    { waiting: 10, running: 2, limit: 3 },
  ],
  ['combineLatest', rx.combineLatest([range(0, 2), range(0, 3)]), { waiting: 3 }],
  ['concatMap', pipe(range(0, 5), rx.concatMap(never, { prefetch: 2 })), { running: 1, limit: 1 }],
])('what waits and runs in %s is found', (name, flow, figures) => {
  expect(inspect(requesting(0, flow)).stages.at(-2)).toMatchObject({ name, demand: 0, ...figures });
});

test('a full writable is found after its source has ended', () => {
  const sink = new Writable({ objectMode: true, highWaterMark: 1, write() {} });
  expect(inspect(pipe(rx.just(1), toWritable(sink)).subscribe()).verdict.kind).toBe('destination');
});
