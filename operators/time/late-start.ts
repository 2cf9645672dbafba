import { operator, type Untyped } from '../../src/core/assembly.js';
import type { Flowable } from '../../src/core/flowable.js';
import type { Scheduler } from '../../src/core/scheduler.js';
import type { Sink } from '../../src/core/stage.js';
import { Succession } from '../errors/succession.js';
import { Countdown, type Wait } from './countdown.js';

/** An operator that subscribes to its source after a wait, and keeps the demand until then. */
export function startingLate<T>(name: string, wait: Wait, scheduler: () => Scheduler): Untyped<T, T> {
  return operator<T, T>(name, (source, downstream) => new LateStart(downstream, source, wait, scheduler()).open());
}

class LateStart<T> extends Succession<T> {
  private readonly countdown: Countdown;

  constructor(
    downstream: Sink<T>,
    source: Flowable<T>,
    private readonly wait: Wait,
    scheduler: Scheduler,
  ) {
    super(downstream);
    this.countdown = new Countdown(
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
