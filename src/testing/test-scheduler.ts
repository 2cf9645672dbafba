import { checkDuration, invalidArgument } from '../errors/arguments.js';
import { inCurrentContext } from '../protocol/context.js';
import { BaseScheduler, type Action } from '../time/base-scheduler.js';
import { Agenda } from './agenda.js';
import { nextMacrotask } from './real-time.js';

/**
 * A scheduler on virtual time, which starts at 0 and moves only when told to. The `…Async` methods also let promises
 * settle before and after each task.
 *
 * @example
 * ```ts
 * import { timer } from 'rxflume';
 * import { TestScheduler } from 'rxflume/testing';
 *
 * const scheduler = new TestScheduler();
 * timer(60_000, { scheduler }).subscribe(() => console.log(scheduler.now()));
 * scheduler.advanceTimeBy(60_000); // 60000
 * ```
 */
export class TestScheduler extends BaseScheduler {
  private readonly agenda = new Agenda<{ action: Action; run(): void }>();
  private time = 0;
  private waiting = 0;

  /** How many tasks are waiting to run. */
  get pendingTasks(): number {
    return this.waiting;
  }

  override now(): number {
    return this.time;
  }

  /** @internal */
  override wallTime(): number {
    return this.time;
  }

  /** Moves the clock on, running each task at its own time. */
  advanceTimeBy(ms: number): void {
    this.advanceTimeTo(this.time + checkDuration('advanceTimeBy', 'ms', ms));
  }

  /** Moves the clock to `time`. With `Infinity`, it runs every task and stops at the last. */
  advanceTimeTo(time: number): void {
    this.checkTarget('advanceTimeTo', time);
    while (this.step(time));
  }

  /** Runs the tasks that are due now. */
  triggerActions(): void {
    this.advanceTimeTo(this.time);
  }

  async advanceTimeByAsync(ms: number): Promise<void> {
    await this.advanceTimeToAsync(this.time + checkDuration('advanceTimeByAsync', 'ms', ms));
  }

  async advanceTimeToAsync(time: number): Promise<void> {
    this.checkTarget('advanceTimeToAsync', time);
    do await nextMacrotask();
    while (this.step(time));
  }

  async triggerActionsAsync(): Promise<void> {
    await this.advanceTimeToAsync(this.time);
  }

  /** @internal */
  protected enqueue(action: Action, delay: number): void {
    this.waiting++;
    action.unschedule = (): void => void this.waiting--;
    // As with a real timer, the task runs in the context that scheduled it, and not in that of whoever moves the clock.
    this.agenda.add(this.time + delay, { action, run: inCurrentContext(() => action.run()) });
  }

  private checkTarget(method: string, time: number): void {
    if (!(typeof time === 'number' && time >= this.time)) {
      throw invalidArgument(method, 'time', `at least the current time, ${this.time}`, time, RangeError);
    }
  }

  /** @internal Runs the next task that is due by `limit`. When there is none, moves the clock there and returns false. */
  step(limit: number): boolean {
    for (let entry; (entry = this.agenda.takeDue(limit));) {
      if (entry.item.action.isDisposed) continue;
      this.time = entry.time;
      this.waiting--;
      entry.item.run();
      return true;
    }
    if (limit !== Infinity) this.time = Math.max(this.time, limit);
    return false;
  }
}
