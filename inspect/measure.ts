import { schedulerOption } from '../schedulers/option.js';
import { checkOptions, invalidArgument } from '../src/errors/arguments.js';
import { operator } from '../src/flowable/assembly.js';
import type { MappingOperator } from '../src/flowable/cardinality.js';
import { addDemand } from '../src/protocol/demand.js';
import { behavior, Stage, type Sink } from '../src/stages/stage.js';
import type { SchedulerOptions } from '../src/time/scheduler.js';
import { tallyOf, type Meter, type Side, type Tally } from './tally.js';

/** The options of {@link measure}. */
export interface MeasureOptions extends SchedulerOptions {
  /** An OpenTelemetry meter, such as `metrics.getMeter('app')`. */
  meter: Meter;
}

/**
 * Records what passes this point on an OpenTelemetry meter, under the attribute `rxflume.label`.
 *
 * - `rxflume.items` and `rxflume.errors` count the signals, and `rxflume.subscriptions` the live subscriptions.
 * - `rxflume.wait.time` splits each subscription's life, in seconds, by the attribute `rxflume.waiting_for`. It is
 *   `source` while there is demand and no item, and `demand` while there is none or the next stages are busy with an
 *   item. The larger share is the slower side. A wait that is still going on counts too.
 *
 * Stages with the same label and meter add up. A label is kept as long as its meter, so use few.
 *
 * ```text
 * source         -a--b-|
 * measure('x')   -a--b-|
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead.
 *
 * @example
 * ```ts
 * import { metrics } from '@opentelemetry/api';
 * import { forEach, measure, pipe, range } from 'rxflume';
 *
 * const meter = metrics.getMeter('importer');
 * await pipe(range(1, 2), measure('rows', { meter }), forEach((row) => console.log('saved', row)));
 * // saved 1
 * // saved 2
 * ```
 */
export function measure<T>(label: string, options: MeasureOptions): MappingOperator<T> {
  if (typeof label !== 'string') throw invalidArgument('measure', 'label', 'a string', label);
  const { meter } = checkOptions<Partial<MeasureOptions>>('measure', options);
  if (
    typeof meter?.createObservableCounter !== 'function' ||
    typeof meter.createObservableUpDownCounter !== 'function'
  ) {
    throw invalidArgument('measure', 'meter', 'an OpenTelemetry Meter', meter);
  }
  const scheduler = schedulerOption('measure', options);
  return operator<T, T>('measure', (source, downstream) => {
    const probe = new Probe(tallyOf(meter, label, scheduler()));
    source.attach(new Stage(downstream as Sink<unknown>, measuring, probe, label));
  });
}

/** One subscription's demand, and the side that it waits for. */
class Probe {
  requested = 0;
  emitting = false;
  private side: Side | undefined = undefined;

  constructor(readonly tally: Tally) {}

  /** Call it after a change in the demand, and when the stage is done. */
  review({ done }: { done: boolean }): void {
    const side = done ? undefined : this.requested > 0 && !this.emitting ? 'source' : 'demand';
    if (side !== this.side) this.tally.move(this.side, side);
    this.side = side;
  }
}

/** Not conditional, so that the demand which a filter gives back is seen too. */
const measuring = /* @__PURE__ */ behavior<Probe, string>({
  transparent: true,
  start(stage): void {
    stage.arg.review(stage);
    stage.downstream.onSubscribe(stage);
  },
  onNext(value): void {
    if (this.done) return;
    const probe = this.arg;
    probe.tally.items++;
    probe.requested--;
    probe.emitting = true;
    probe.review(this);
    this.downstream.onNext(value);
    probe.emitting = false;
    probe.review(this);
  },
  error(stage, error): void {
    stage.arg.tally.errors++;
    stage.arg.review(stage);
    stage.downstream.onError(error);
  },
  complete(stage): void {
    stage.arg.review(stage);
    stage.downstream.onComplete();
  },
  request(stage, n): void {
    stage.arg.requested = addDemand(stage.arg.requested, n);
    stage.arg.review(stage);
    stage.upstream.request(n);
  },
  cancel(stage): void {
    stage.arg.review(stage);
    stage.upstream.cancel();
  },
});
