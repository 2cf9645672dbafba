import { schedulerOption } from '../../schedulers/option.js';
import { checkBoolean, checkDuration, checkOptions, invalidArgument } from '../../src/errors/arguments.js';
import { receiverOperator } from '../../src/flowable/assembly.js';
import type { FilteringOperator, MappingOperator } from '../../src/flowable/cardinality.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import type { Sink } from '../../src/stages/stage.js';
import { Alarm } from '../../src/time/alarm.js';
import type { Scheduler, SchedulerOptions } from '../../src/time/scheduler.js';
import { debounce } from '../time/debounce.js';
import { LatestOperator } from '../time/latest-operator.js';

/**
 * RxJS's name for {@link debounce} with a fixed wait. The scheduler may come bare, as in RxJS.
 *
 * ```text
 * source           -a-b-----c-|
 * debounceTime(3)  ------b----(c|)
 * ```
 *
 * **Backpressure:** asks for everything. Its results are buffered until they are requested.
 *
 * @example
 * ```ts
 * import { debounceTime, of, pipe } from 'rxflume';
 *
 * pipe(of('r', 'rx'), debounceTime(300)).subscribe(console.log); // rx
 * ```
 */
export function debounceTime<T>(duration: number, options?: Scheduler | SchedulerOptions): MappingOperator<T> {
  checkDuration('debounceTime', 'duration', duration);
  return debounce(duration, optionsOf('debounceTime', options));
}

/** The options of {@link throttleTime}. */
export interface ThrottleTimeOptions extends SchedulerOptions {
  /** Emits the item that starts a pause; true by default. */
  leading?: boolean | undefined;
  /** Emits the newest item when a pause ends, and starts another; false by default. */
  trailing?: boolean | undefined;
}

/**
 * Emits an item and then pauses for `duration`, as in RxJS. Unlike {@link throttleLatest}, it holds completion back
 * until a `trailing` item is due. It takes one options object, or RxJS's scheduler and configuration.
 *
 * ```text
 * source                               -a-b-c|
 * throttleTime(6)                      -a----|
 * throttleTime(6, { trailing: true })  -a-----(c|)
 * ```
 *
 * **Backpressure:** asks for everything. Its results are buffered until they are requested.
 *
 * @example
 * ```ts
 * import { of, pipe, throttleTime } from 'rxflume';
 *
 * pipe(of(1, 2, 3), throttleTime(10, undefined, { trailing: true })).subscribe(console.log);
 * // 1
 * // 3
 * ```
 */
export function throttleTime<T>(
  duration: number,
  options?: Scheduler | ThrottleTimeOptions,
  config?: ThrottleTimeOptions,
): FilteringOperator<T> {
  const name = 'throttleTime';
  checkDuration(name, 'duration', duration);
  const all: ThrottleTimeOptions = { ...optionsOf(name, options), ...checkOptions(name, config) };
  const { leading = true, trailing = false } = all;
  checkBoolean(name, 'leading', leading);
  checkBoolean(name, 'trailing', trailing);
  const scheduler = schedulerOption(name, all);
  return receiverOperator<T, T>(name, (sink) => new ThrottleTime(sink, duration, leading, trailing, scheduler()));
}

/** Checks an argument that is a scheduler, as RxJS takes it, or options. */
function optionsOf(operator: string, argument: Scheduler | SchedulerOptions | undefined): SchedulerOptions {
  const given = checkOptions(operator, argument);
  if ('schedulerActionCtor' in given) throw invalidArgument(operator, 'scheduler', "rxflume's, not RxJS's", given);
  const options = ('schedule' in given ? { scheduler: given } : given) as SchedulerOptions;
  schedulerOption(operator, options);
  return options;
}

class ThrottleTime<T> extends LatestOperator<T> {
  private readonly alarm: Alarm;
  private paused = false;
  private sourceDone = false;

  constructor(
    downstream: Sink<T>,
    private readonly duration: number,
    private readonly leading: boolean,
    private readonly trailing: boolean,
    scheduler: Scheduler,
  ) {
    super(downstream, 'throttleTime', false);
    this.alarm = new Alarm(scheduler, () => this.resume());
  }

  onNext(value: T): void {
    if (this.trailing || (this.leading && !this.paused)) this.latest = value;
    if (!this.paused) this.pause(this.leading);
  }

  override onComplete(): void {
    this.sourceDone = true;
    if (this.latest === EMPTY) super.onComplete();
  }

  override stop(): void {
    super.stop();
    this.alarm.clear();
  }

  private pause(emit: boolean): void {
    this.paused = true;
    if (emit) this.flush();
    if (!this.out.closed) this.alarm.set(this.duration);
  }

  private resume(): void {
    this.paused = false;
    if (this.latest !== EMPTY) this.pause(true);
    if (this.sourceDone) this.onComplete();
  }
}
