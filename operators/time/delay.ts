import { Alarm } from '../../src/time/alarm.js';
import { checkBoolean, checkOptions } from '../../src/errors/arguments.js';
import { receiverOperator } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import { DelayedErrors } from '../../src/errors/delayed-errors.js';
import { DEFAULT_PREFETCH } from '../../src/protocol/demand.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import type { Scheduler, SchedulerOptions } from '../../src/time/scheduler.js';
import { COMPLETE } from '../../src/protocol/sentinels.js';
import type { Sink } from '../../src/stages/stage.js';
import { SpscLinkedArrayQueue } from '../../src/queues/spsc-linked-array-queue.js';
import { schedulerOption } from '../../schedulers/option.js';
import { discard } from '../../src/stages/discard.js';
import { innerOf, type InnerInput } from '../sources/input.js';
import { PacedOperator } from '../transform/paced-operator.js';
import { checkItemWait, firstSignal, type ItemWait } from './countdown.js';

/** The options of {@link delay}. */
export interface DelayOptions extends SchedulerOptions {
  /** Makes an error wait its turn. By default it goes out at once, and the items on their way are discarded. */
  delayErrors?: boolean | undefined;
}

/**
 * Emits each item, and completes, `wait` milliseconds later. With a function, each item waits until its own stream emits
 * or completes, so items can overtake each other, and completion follows the last of them.
 *
 * ```text
 * source     -a-b--|
 * delay(3)   ----a-b--|
 * ```
 *
 * **Backpressure:** passes demand on, and reads 128 items ahead. An item's wait starts when it arrives, so the waits
 * overlap even for a consumer that asks for one at a time.
 *
 * @example
 * ```ts
 * import { delay, just, pipe, timer } from 'rxflume';
 *
 * pipe(just(60, 10), delay((ms) => timer(ms))).subscribe(console.log);
 * // 10
 * // 60
 * ```
 */
export function delay<T>(wait: ItemWait<T>, options?: DelayOptions): MappingOperator<T> {
  checkItemWait('delay', 'wait', wait);
  const scheduler = schedulerOption('delay', options);
  const { delayErrors = false } = checkOptions('delay', options);
  checkBoolean('delay', 'delayErrors', delayErrors);
  return receiverOperator<T, T>('delay', (downstream) =>
    typeof wait === 'number'
      ? new FixedDelay(downstream, wait, delayErrors, scheduler())
      : new ItemDelay(downstream, wait, delayErrors),
  );
}

/** Stays a prefetch ahead of the demand, or a consumer that asks for one at a time would wait for each in turn. */
abstract class Delay<T> extends PacedOperator<T> {
  protected override start(): void {
    // What it reads ahead goes on when it is due, requested or not.
    this.out.takeExcess({ source: 'delay' });
    this.upstream.request(DEFAULT_PREFETCH);
  }
}

/** Items leave in the order they came, so one timer, for the oldest, serves them all. */
class FixedDelay<T> extends Delay<T> {
  /** Pairs of a due time and an item; `COMPLETE` stands for the ending. */
  private readonly line = new SpscLinkedArrayQueue<unknown>();
  private readonly alarm: Alarm;
  private ending: unknown = COMPLETE;
  /** The alarm is set, or its task is running. */
  private attended = false;

  constructor(
    downstream: Sink<T>,
    private readonly wait: number,
    private readonly delayErrors: boolean,
    scheduler: Scheduler,
  ) {
    super(downstream, 'delay');
    this.alarm = new Alarm(scheduler, () => this.emitDue());
  }

  override onNext(value: T | typeof COMPLETE): void {
    this.line.offerPair(this.alarm.scheduler.now() + this.wait, value);
    if (this.attended) return;
    this.attended = true;
    this.alarm.set(this.wait);
  }

  override onError(error: unknown): void {
    if (!this.delayErrors) return this.out.onError(error);
    this.ending = error;
    this.onComplete();
  }

  override onComplete(): void {
    this.onNext(COMPLETE);
  }

  override stop(): void {
    super.stop();
    this.alarm.clear();
    const { line, out } = this;
    // The outlet is closed, so it discards them.
    while (!line.isEmpty()) {
      line.poll();
      const value = line.poll();
      if (value !== COMPLETE) out.onNext(value as T);
    }
  }

  private emitDue(): void {
    const { line, alarm, out } = this;
    const now = alarm.scheduler.now();
    do {
      line.poll();
      const value = line.poll();
      if (value === COMPLETE) out.onError(this.ending);
      else out.onNext(value as T);
    } while ((line.peek(Infinity) as number) <= now);
    this.attended = !line.isEmpty();
    if (this.attended) alarm.set((line.peek() as number) - alarm.scheduler.now());
  }
}

class ItemDelay<T> extends Delay<T> {
  /** Each running wait, with its item. */
  private readonly waits = new Map<Sink<unknown>, T>();
  private readonly errors = new DelayedErrors('delay');
  private sourceEnded = false;

  constructor(
    downstream: Sink<T>,
    private readonly waitFor: (value: T) => InnerInput,
    private readonly delayErrors: boolean,
  ) {
    super(downstream, 'delay');
  }

  override onNext(value: T): void {
    const waitFor = this.waitFor;
    let stream: Flowable<unknown>;
    try {
      stream = innerOf('delay', waitFor(value));
    } catch (error) {
      discard(this.out.downstream, value);
      this.upstream.cancel();
      return this.onError(error);
    }
    if (this.out.closed) return this.out.onNext(value);
    const wait = firstSignal(
      this.out.downstream,
      () => {
        if (this.waits.delete(wait)) this.emit(value);
      },
      (error) => {
        if (this.waits.delete(wait)) discard(this.out.downstream, value);
        this.note(error);
        // The item is lost, so its demand goes to another.
        if (!this.out.closed) this.upstream.request(1);
        this.settle();
      },
    );
    this.waits.set(wait, value);
    stream.attach(wait);
  }

  override onError(error: unknown): void {
    this.note(error);
    this.onComplete();
  }

  override onComplete(): void {
    this.sourceEnded = true;
    this.settle();
  }

  override stop(): void {
    super.stop();
    for (const [wait, value] of this.waits) {
      this.waits.delete(wait);
      wait.cancel();
      this.out.onNext(value);
    }
    this.errors.abandon();
  }

  private note(error: unknown): void {
    if (this.delayErrors && !this.out.closed) this.errors.add(error);
    else this.out.onError(error);
  }

  private emit(value: T): void {
    this.out.onNext(value);
    this.settle();
  }

  private settle(): void {
    if (this.sourceEnded && this.waits.size === 0 && !this.out.closed) this.out.onError(this.errors.take());
  }
}
