import type { Scheduler } from '../src/time/scheduler.js';

/** The part of OpenTelemetry's `Meter` that {@link measure} uses. */
export interface Meter {
  /** Makes an instrument for a total that only grows. */
  createObservableCounter(name: string, options: { description: string; unit: string }): ObservableInstrument;
  /** Makes an instrument for a total that may shrink. */
  createObservableUpDownCounter(name: string, options: { description: string; unit: string }): ObservableInstrument;
}

/** The part of OpenTelemetry's `Observable` that {@link measure} uses. */
export interface ObservableInstrument {
  /** Adds a function that reports the totals at each collection. */
  addCallback(callback: (result: { observe(value: number, attributes: Record<string, string>): void }) => void): void;
}

export type Side = 'source' | 'demand';

/** The totals of one label on one clock. It refers to no subscription, so a meter keeps no pipeline alive. */
export class Tally {
  items = 0;
  errors = 0;
  /** How many subscriptions wait for each side now. */
  readonly waiting = { source: 0, demand: 0 };
  /** The milliseconds that they had waited at `since`. */
  private readonly waited = { source: 0, demand: 0 };
  private since = 0;

  constructor(private readonly clock: Scheduler) {}

  /** A subscription stops waiting for one side, and starts to wait for another. */
  move(from: Side | undefined, to: Side | undefined): void {
    this.catchUp();
    if (from) this.waiting[from]--;
    if (to) this.waiting[to]++;
  }

  secondsFor(side: Side): number {
    this.catchUp();
    return this.waited[side] / 1000;
  }

  private catchUp(): void {
    const { waited, waiting } = this;
    const now = this.clock.now();
    const elapsed = Math.max(0, now - this.since);
    waited.source += waiting.source * elapsed;
    waited.demand += waiting.demand * elapsed;
    this.since = now;
  }
}

type Labels = Map<string, Map<Scheduler, Tally>>;

const meters = /* @__PURE__ */ new WeakMap<Meter, Labels>();

/** The tally that a meter reports under a label. The meter reads it when it collects, so an item costs no call. */
export function tallyOf(meter: Meter, label: string, clock: Scheduler): Tally {
  const labels = entryOf(meters, meter, () => register(meter));
  const clocks = entryOf(labels, label, () => new Map());
  return entryOf(clocks, clock, () => new Tally(clock));
}

function entryOf<K, V>(map: { get(key: K): V | undefined; set(key: K, value: V): unknown }, key: K, make: () => V): V {
  let value = map.get(key);
  if (value === undefined) {
    value = make();
    map.set(key, value);
  }
  return value;
}

function register(meter: Meter): Labels {
  const labels: Labels = new Map();
  const report = (instrument: ObservableInstrument, read: (tally: Tally) => number, attributes = {}): void =>
    instrument.addCallback((result) => {
      for (const [label, clocks] of labels) {
        const total = [...clocks.values()].reduce((sum, tally) => sum + read(tally), 0);
        result.observe(total, { 'rxflume.label': label, ...attributes });
      }
    });
  const counter = (name: string, unit: string, description: string): ObservableInstrument =>
    meter.createObservableCounter(name, { description, unit });

  report(counter('rxflume.items', '{item}', 'Items that have passed'), ({ items }) => items);
  report(counter('rxflume.errors', '{error}', 'Errors that have passed'), ({ errors }) => errors);
  const live = { description: 'Subscriptions that are live', unit: '{subscription}' };
  report(
    meter.createObservableUpDownCounter('rxflume.subscriptions', live),
    ({ waiting }) => waiting.source + waiting.demand,
  );
  const waits = counter('rxflume.wait.time', 's', 'Time spent waiting for the source, or for demand');
  for (const side of ['source', 'demand'] as const) {
    report(waits, (tally) => tally.secondsFor(side), { 'rxflume.waiting_for': side });
  }
  return labels;
}
