import { operator, type Untyped } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import type { Scheduler } from '../../src/time/scheduler.js';
import type { Sink } from '../../src/stages/stage.js';
import { SerialPlan } from '../errors/serial-plan.js';
import { Countdown, type Wait } from './countdown.js';

/** An operator that subscribes to its source after a wait, and keeps the demand until then. */
export function startingLate<T>(name: string, wait: Wait, scheduler: () => Scheduler): Untyped<T, T> {
  return operator<T, T>(name, (source, downstream) => new LateStart(downstream, source, wait, scheduler()).open());
}

class LateStart<T> extends SerialPlan<T> {
  private readonly countdown: Countdown;

  constructor(
    downstream: Sink<T>,
    source: Flowable<T>,
    private readonly wait: Wait,
    scheduler: Scheduler,
  ) {
    super(downstream);
    this.countdown = new Countdown(
      this.arbiter,
      scheduler,
      () => this.run(source),
      (error) => this.arbiter.fail(error),
    );
  }

  override release(): void {
    this.countdown.stop();
  }

  protected start(): void {
    this.countdown.start(this.wait);
  }
}
