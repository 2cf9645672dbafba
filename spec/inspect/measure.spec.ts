import {
  AggregationTemporality,
  InMemoryMetricExporter,
  MeterProvider,
  PeriodicExportingMetricReader,
} from '@opentelemetry/sdk-metrics';
import * as rx from '../../index.js';
import { forEach, measure, pipe, range } from '../../index.js';
import * as entry from '../../inspect/index.js';
import { TestScheduler } from '../../src/testing/index.js';
import { collectGarbage } from '../support/garbage.js';
import { wrong } from '../support/scenario-row.js';
import { runScenarios } from '../support/scenarios.js';
import { requesting } from './support.js';

const providers: MeterProvider[] = [];
afterEach(() => Promise.all(providers.splice(0).map((provider) => provider.shutdown())));

function setUp(temporality = AggregationTemporality.CUMULATIVE) {
  const exporter = new InMemoryMetricExporter(temporality);
  const reader = new PeriodicExportingMetricReader({ exporter, exportIntervalMillis: 3_600_000 });
  const provider = new MeterProvider({ readers: [reader] });
  const scheduler = new TestScheduler();
  providers.push(provider);
  return {
    scheduler,
    options: { meter: provider.getMeter('spec'), scheduler },
    /** The exported points of one label, by instrument and side. */
    async figures(label = 'x') {
      await reader.forceFlush();
      const points = exporter
        .getMetrics()
        .at(-1)!
        .scopeMetrics[0].metrics.flatMap(({ descriptor, dataPoints }) =>
          dataPoints
            .filter(({ attributes }) => attributes['rxflume.label'] === label)
            .map(({ attributes, value }) => [attributes['rxflume.waiting_for'] ?? descriptor.name, value]),
        );
      return Object.fromEntries(points);
    },
  };
}

runScenarios([
  {
    name: 'measure',
    build: (source, { scheduler }) =>
      pipe(source, measure('x', { meter: new MeterProvider().getMeter('rows'), scheduler })),
    model: (items) => items,
    bad: [
      () => measure(wrong(1), wrong({})),
      () => measure('x', wrong(undefined)),
      () => measure('x', { meter: wrong({}) }),
    ],
  },
]);

test('both entry points export it', () => expect(entry.measure).toBe(measure));

test('counts items, errors and live subscriptions, and adds up the stages of one label', async () => {
  const { options, figures } = setUp();
  pipe(range(0, 3), measure('x', options)).subscribe();
  pipe(
    rx.throwError(() => 'boom'),
    measure('x', options),
  ).subscribe({ error() {} });
  const live = requesting(2, pipe(range(0, 9), measure('x', options)));
  pipe(range(0, 7), measure('y', options)).subscribe();
  expect(await figures()).toEqual({
    'rxflume.items': 5,
    'rxflume.errors': 1,
    'rxflume.subscriptions': 1,
    source: 0,
    demand: 0,
  });
  expect(entry.inspect(live).stages[1]).toMatchObject({ name: 'measure', label: 'x' });
  live.cancel();
  live.request(1);
  expect(await figures()).toMatchObject({ 'rxflume.items': 5, 'rxflume.subscriptions': 0 });
  expect(await figures('y')).toMatchObject({ 'rxflume.items': 7 });
});

test('splits the time between a source that takes 1 s an item and a consumer that takes 3 s', async () => {
  const { options, scheduler, figures } = setUp();
  const sleep = (ms: number) => new Promise<void>((resolve) => scheduler.schedule(resolve, ms));
  const source = pipe(
    range(0, 99),
    rx.concatMap(() => rx.timer(1000, { scheduler })),
  );
  void pipe(
    source,
    measure('x', options),
    forEach(() => sleep(3000)),
  );
  await scheduler.advanceTimeByAsync(20_000);
  expect(await figures()).toMatchObject({ 'rxflume.items': 5, source: 5, demand: 15 });
});

test('a consumer that blocks under unbounded demand is the slow side', async () => {
  const { options, scheduler, figures } = setUp();
  pipe(
    range(0, 3),
    rx.doOnNext(() => scheduler.advanceTimeBy(1000)),
    measure('x', options),
  ).subscribe(() => scheduler.advanceTimeBy(2000));
  expect(await figures()).toMatchObject({ source: 3, demand: 6 });
});

test('a stall shows while it lasts, for each subscription, and stops counting at its end', async () => {
  const { options, scheduler, figures } = setUp(AggregationTemporality.DELTA);
  const flow = pipe(rx.never(), measure('x', options));
  const subscriptions = [requesting(0, flow), requesting(0, flow), requesting(1, flow)];
  scheduler.advanceTimeBy(2000);
  expect(await figures()).toMatchObject({ source: 2, demand: 4 });
  subscriptions[0].cancel();
  scheduler.advanceTimeBy(1000);
  expect(await figures()).toMatchObject({ source: 1, demand: 1 });
});

test('the events of a live source pass as they come, and their backlog counts as waiting for demand', async () => {
  const { options, scheduler, figures } = setUp();
  const subject = new rx.PublishSubject<number>();
  const subscription = requesting(0, pipe(subject, measure('x', options)));
  for (let i = 0; i < 3; i++) subject.onNext(i);
  subscription.request(3);
  scheduler.advanceTimeBy(1000);
  subscription.request(1);
  scheduler.advanceTimeBy(2000);
  expect(await figures()).toMatchObject({ 'rxflume.items': 3, demand: 1, source: 2 });
});

test('the meter keeps no pipeline alive', async () => {
  const { options, figures } = setUp();
  const subscription = new WeakRef(pipe(rx.never(), measure('x', options)).subscribe());
  await collectGarbage();
  expect([subscription.deref(), await figures()]).toEqual([undefined, expect.objectContaining({ 'rxflume.items': 0 })]);
});
