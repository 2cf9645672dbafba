import type { Sender } from '../../src/stages/excess.js';
import { Alarm } from '../../src/time/alarm.js';
import { checkDuration, invalidArgument } from '../../src/errors/arguments.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import type { Scheduler } from '../../src/time/scheduler.js';
import { listen } from '../../src/stages/sinks.js';
import type { Sink } from '../../src/stages/stage.js';
import { innerOf, inputOf, type InnerInput } from '../sources/input.js';

/** A wait for each item: milliseconds, or a function that returns a stream whose first item or completion ends it. */
export type ItemWait<T> = number | ((value: T) => InnerInput);

/** Milliseconds, or until a stream emits or completes. */
export type Wait = number | Flowable<unknown>;

export function checkItemWait<T>(operator: string, name: string, wait: ItemWait<T>): void {
  if (typeof wait === 'number') checkDuration(operator, name, wait);
  else if (typeof wait !== 'function') {
    throw invalidArgument(operator, name, 'a number of milliseconds or a function', wait);
  }
}

/** Checks an argument that is milliseconds or an input. A string such as `'100'` is a mistake, not an iterable. */
export function waitOf(operator: string, name: string, wait: number | InnerInput): Wait {
  if (typeof wait === 'number') return checkDuration(operator, name, wait);
  if (Object(wait) !== wait) throw invalidArgument(operator, name, 'a number of milliseconds or a stream', wait);
  return inputOf(operator, wait, name);
}

/** A sink that calls `onSignal` once: at the first item, or at completion. */
export function firstSignal(
  downstream: Sink<never>,
  onSignal: () => void,
  onError: (error: unknown) => void,
): Sink<unknown> {
  const onNext = (): void => {
    sink.cancel();
    onSignal();
  };
  const sink = listen(downstream, onNext, onError, onSignal);
  return sink;
}

/** One wait at a time, of either kind. Starting it again with milliseconds costs no new timer. */
export class Countdown {
  private readonly alarm: Alarm;
  private watch: Sink<unknown> | undefined = undefined;
  private stopped = false;

  constructor(
    /** The drain that sends the operator's items. */
    private readonly sender: Sender,
    scheduler: Scheduler,
    private readonly onDue: () => void,
    private readonly onError: (error: unknown) => void,
  ) {
    this.alarm = new Alarm(scheduler, onDue);
  }

  /** Starts a wait in place of the one before. */
  start(wait: Wait): void {
    if (this.watch !== undefined || typeof wait !== 'number') this.clear();
    if (this.stopped) return;
    if (typeof wait === 'number') this.alarm.set(wait);
    else wait.attach((this.watch = firstSignal(this.sender.downstream, this.onDue, this.onError)));
  }

  /** Starts the wait of one item. What the user's function throws goes to `onError`. */
  startFor<T>(operator: string, wait: ItemWait<T>, value: T): void {
    if (typeof wait === 'number') return this.start(wait);
    this.clear();
    if (this.stopped) return;
    let stream: Flowable<unknown>;
    try {
      stream = innerOf(operator, wait(value));
    } catch (error) {
      return this.onError(error);
    }
    this.start(stream);
  }

  /** Cancels the wait, and every later one. */
  stop(): void {
    this.stopped = true;
    this.clear();
  }

  /** Cancels the wait. */
  clear(): void {
    const watch = this.watch;
    this.watch = undefined;
    this.alarm.clear();
    watch?.cancel();
  }
}
