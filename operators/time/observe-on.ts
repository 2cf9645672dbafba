import { Alarm } from '../../src/time/alarm.js';
import { checkOptions, checkPositive } from '../../src/errors/arguments.js';
import { operator } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import { DEFAULT_PREFETCH } from '../../src/protocol/demand.js';
import { Inlet, type InletOwner } from '../../src/fusion/inlet.js';
import { PullDrain, type PullSource } from '../../src/drains/pull-drain.js';
import { checkScheduler, type Scheduler } from '../../src/time/scheduler.js';
import { COMPLETE, EMPTY, type Empty } from '../../src/protocol/sentinels.js';
import type { Sink } from '../../src/stages/stage.js';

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
    const observer = new ObserveOn(downstream, scheduler, prefetch);
    observer.puller.open();
    observer.inlet.connect(source);
  });
}

const TURN_MS = 4;
/** Reading the clock costs more than a fast item, so it is read after 1, 2, 4, … items, and then at this stride. */
const LONGEST_STRIDE = 64;

class ObserveOn<T> implements PullSource<T>, InletOwner {
  readonly puller: PullDrain<T>;
  readonly inlet: Inlet<T>;
  private readonly alarm: Alarm;
  private ending: unknown = COMPLETE;
  /** A task on the scheduler is running, and has time left. */
  private onTurn = false;
  private deadline = 0;
  private stride = 0;
  private countdown = 0;

  constructor(downstream: Sink<T>, scheduler: Scheduler, prefetch: number) {
    this.puller = new PullDrain(downstream, this);
    this.inlet = new Inlet(downstream, this, prefetch);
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

  liveSource(): string | undefined {
    return this.inlet.liveSource();
  }

  settle(): void {
    const { puller, inlet, alarm } = this;
    if (this.onTurn) {
      if (inlet.finished) puller.end(this.ending);
      else this.endTurn();
    } else if (!alarm.pending && (inlet.finished || (inlet.ready && puller.canEmit()))) alarm.set(0);
  }

  wake(): void {
    this.puller.drain();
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
    this.puller.drain();
  }

  private endTurn(): void {
    if (this.puller.missed) return;
    this.onTurn = false;
    this.countdown = 0;
  }
}
