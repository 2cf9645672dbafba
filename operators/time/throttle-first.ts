import { LIVE } from '../../src/drains/outlet.js';
import { checkDuration } from '../../src/errors/arguments.js';
import { receiverOperator } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import { PushOperator } from '../../src/drains/push-operator.js';
import type { Scheduler, SchedulerOptions } from '../../src/time/scheduler.js';
import type { Sink } from '../../src/stages/stage.js';
import { schedulerOption } from '../../schedulers/option.js';

/**
 * Emits an item, then drops those of the next `duration` milliseconds. It reads the clock, and sets no timer.
 *
 * ```text
 * source             -a-b--c-d-|
 * throttleFirst(4)   -a----c---|
 * ```
 *
 * **Backpressure:** asks the source for everything. Up to 1,000,000 results wait for demand; one more fails the stream.
 *
 * @example
 * ```ts
 * import { just, pipe, throttleFirst } from 'rxflume';
 *
 * pipe(just('click', 'double click'), throttleFirst(1000)).subscribe(console.log); // click
 * ```
 */
export function throttleFirst<T>(duration: number, options?: SchedulerOptions): MappingOperator<T> {
  checkDuration('throttleFirst', 'duration', duration);
  const scheduler = schedulerOption('throttleFirst', options);
  return receiverOperator<T, T>('throttleFirst', (downstream) => new ThrottleFirst(downstream, duration, scheduler()));
}

class ThrottleFirst<T> extends PushOperator<T, T> {
  private opensAt = -Infinity;

  constructor(
    downstream: Sink<T>,
    private readonly duration: number,
    private readonly scheduler: Scheduler,
  ) {
    super(downstream, 'throttleFirst', LIVE);
  }

  onNext(value: T): void {
    const now = this.scheduler.now();
    if (now < this.opensAt) return;
    this.opensAt = now + this.duration;
    this.out.onNext(value);
  }
}
