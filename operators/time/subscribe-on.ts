import { Alarm } from '../../src/core/alarm.js';
import { Arbiter, type Plan } from '../../src/core/arbiter.js';
import { operator } from '../../src/core/assembly.js';
import type { MappingOperator } from '../../src/core/cardinality.js';
import type { Flowable } from '../../src/core/flowable.js';
import { checkScheduler, type Scheduler } from '../../src/core/scheduler.js';
import type { Sink } from '../../src/core/stage.js';

/**
 * Subscribes to the source from a task on `scheduler`.
 *
 * ```text
 * source           a-b-|
 * subscribeOn(s)   -a-b-|
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead. Later requests reach the source directly.
 *
 * @example
 * ```ts
 * import { asyncScheduler, just, pipe, subscribeOn } from 'rxflume';
 *
 * pipe(just('later'), subscribeOn(asyncScheduler)).subscribe(console.log);
 * console.log('now');
 * // now
 * // later
 * ```
 */
export function subscribeOn<T>(scheduler: Scheduler): MappingOperator<T> {
  checkScheduler('subscribeOn', scheduler);
  return operator<T, T>('subscribeOn', (source, downstream) => new LatePlan(downstream, source, scheduler).start());
}

class LatePlan<T> implements Plan<T> {
  private readonly arbiter: Arbiter<T>;
  private readonly alarm: Alarm;
  private due = false;

  constructor(
    downstream: Sink<T>,
    private source: Flowable<T> | undefined,
    scheduler: Scheduler,
  ) {
    this.arbiter = new Arbiter(downstream, this);
    this.alarm = new Alarm(scheduler, () => {
      this.due = true;
      this.arbiter.drain();
    });
  }

  start(): void {
    this.arbiter.open();
    if (!this.arbiter.done) this.alarm.set(0);
  }

  advance(): Flowable<T> | undefined {
    if (!this.due) return;
    const source = this.source;
    this.source = undefined;
    if (source === undefined) this.arbiter.complete();
    return source;
  }

  innerError(error: unknown): void {
    this.arbiter.fail(error);
  }

  release(): void {
    this.alarm.clear();
  }
}
