import { Alarm } from '../../src/time/alarm.js';
import { checkDuration } from '../../src/errors/arguments.js';
import { receiverOperator } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import type { Scheduler } from '../../src/time/scheduler.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import type { Sink } from '../../src/stages/stage.js';
import { schedulerOption } from '../../schedulers/option.js';
import { emitLastOption, LatestOperator, type EmitLastOptions } from './latest-operator.js';

/**
 * Emits an item at once, then pauses for `duration` milliseconds. If more came during the pause, it emits the newest and
 * pauses again.
 *
 * ```text
 * source              -abc-------d-|
 * throttleLatest(4)   -a---c-----d-|
 * ```
 *
 * **Backpressure:** asks the source for everything. Up to 1,000,000 results wait for demand; one more fails the stream.
 *
 * @example
 * ```ts
 * import { pipe, range, throttleLatest } from 'rxflume';
 *
 * pipe(range(1, 100), throttleLatest(1000, { emitLast: true })).subscribe((percent) => console.log(`${percent}%`));
 * // 1%
 * // 100%
 * ```
 */
export function throttleLatest<T>(duration: number, options?: EmitLastOptions): MappingOperator<T> {
  const name = 'throttleLatest';
  checkDuration(name, 'duration', duration);
  const scheduler = schedulerOption(name, options);
  const emitLast = emitLastOption(name, options);
  return receiverOperator<T, T>(name, (downstream) => new ThrottleLatest(downstream, emitLast, duration, scheduler()));
}

class ThrottleLatest<T> extends LatestOperator<T> {
  private readonly alarm: Alarm;
  private paused = false;

  constructor(
    downstream: Sink<T>,
    emitLast: boolean,
    private readonly duration: number,
    scheduler: Scheduler,
  ) {
    super(downstream, 'throttleLatest', emitLast);
    this.alarm = new Alarm(scheduler, () => this.resume());
  }

  onNext(value: T): void {
    this.latest = value;
    if (!this.paused) this.resume();
  }

  override stop(): void {
    super.stop();
    this.alarm.clear();
  }

  private resume(): void {
    this.paused = this.latest !== EMPTY;
    if (!this.paused) return;
    this.flush();
    if (!this.out.closed) this.alarm.set(this.duration);
  }
}
