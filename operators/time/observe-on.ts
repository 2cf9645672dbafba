import { Alarm } from '../../src/core/alarm.js';
import { checkOptions, checkPositive } from '../../src/core/arguments.js';
import { operator } from '../../src/core/assembly.js';
import type { MappingOperator } from '../../src/core/cardinality.js';
import { DEFAULT_PREFETCH } from '../../src/core/demand.js';
import { Inlet, type InletOwner } from '../../src/core/inlet.js';
import { Pump, type Well } from '../../src/core/pump.js';
import { checkScheduler, type Scheduler } from '../../src/core/scheduler.js';
import { COMPLETE, EMPTY, type Empty } from '../../src/core/sentinels.js';
import type { Sink } from '../../src/core/stage.js';

/** The option of operators that read ahead. */
export interface PrefetchOptions {
  /** How many items are read ahead; 128 by default. */
  prefetch?: number | undefined;
}

/**
 * Delivers every signal from a task on `scheduler`, errors after the items before them. A task gives way after about
 * 4 ms, so on `asyncScheduler` a long stream lets the event loop run.
 *
 * ```text
 * source         (abc|)
 * observeOn(s)   -(abc|)
 * ```
 *
 * **Backpressure:** reads up to `prefetch` items ahead.
 *
 * @example
 * ```ts
 * import { asyncScheduler, just, observeOn, pipe } from 'rxflume';
 *
 * pipe(just('later'), observeOn(asyncScheduler)).subscribe(console.log);
 * console.log('now');
 * // now
 * // later
 * ```
 */
export function observeOn<T>(scheduler: Scheduler, options?: PrefetchOptions): MappingOperator<T> {
  return observing('observeOn', scheduler, options);
}

/** `observeOn` under another operator's name. */
export function observing<T>(name: string, scheduler: Scheduler, options?: PrefetchOptions): MappingOperator<T> {
  checkScheduler(name, scheduler);
  const { prefetch = DEFAULT_PREFETCH } = checkOptions(name, options);
  checkPositive(name, 'prefetch', prefetch);
  return operator<T, T>(name, (source, downstream) => {
    const courier = new Courier(downstream, scheduler, prefetch);
    courier.pump.open();
    courier.inlet.connect(source);
  });
}

const TURN_MS = 4;
/** Reading the clock costs more than a fast item, so it is read after 1, 2, 4, … items, and then at this stride. */
const LONGEST_STRIDE = 64;

class Courier<T> implements Well<T>, InletOwner {
  readonly pump: Pump<T>;
  readonly inlet: Inlet<T>;
  private readonly alarm: Alarm;
  private ending: unknown = COMPLETE;
  /** A task on the scheduler is running, and has time left. */
  private onTurn = false;
  private deadline = 0;
  private stride = 0;
  private countdown = 0;

  constructor(downstream: Sink<T>, scheduler: Scheduler, prefetch: number) {
    this.pump = new Pump(downstream, this);
    this.inlet = new Inlet(this, prefetch);
    this.alarm = new Alarm(scheduler, () => this.takeTurn());
  }

  pull(): T | Empty {
    if (this.countdown === 0) {
      this.onTurn &&= this.alarm.scheduler.now() < this.deadline;
      if (!this.onTurn) return EMPTY;
      this.countdown = this.stride = Math.min(this.stride * 2, LONGEST_STRIDE);
    }
    this.countdown--;
    return this.inlet.poll();
  }

  settle(): void {
    const { pump, inlet, alarm } = this;
    if (this.onTurn) {
      if (inlet.finished) pump.end(this.ending);
      else this.endTurn();
    } else if (!alarm.pending && (inlet.finished || (pump.requested > 0 && inlet.ready))) alarm.set(0);
  }

  wake(): void {
    this.pump.drain();
  }

  inletError(error: unknown): void {
    this.ending = error;
  }

  release(): void {
    this.inlet.cancel();
    this.alarm.clear();
  }

  private takeTurn(): void {
    this.onTurn = true;
    this.deadline = this.alarm.scheduler.now() + TURN_MS;
    this.countdown = this.stride = 1;
    // A scheduler may run this from inside the drain loop, so the turn ends in `settle`, not here.
    this.pump.drain();
  }

  private endTurn(): void {
    if (this.pump.missed) return;
    this.onTurn = false;
    this.countdown = 0;
  }
}
