import type { Disposable } from '../disposables/disposable.js';
import type { Scheduler } from './scheduler.js';

/**
 * One timer that can be set again and again. Moving it later costs no new timer: the old one fires and waits out the
 * rest. It is safe with a scheduler that runs tasks before `schedule` returns.
 */
export class Alarm {
  private timer: Disposable | undefined = undefined;
  /** When the task should run, and when the timer will fire; `Infinity` for never. */
  private due = Infinity;
  private firesAt = Infinity;
  private period = Infinity;
  /** Due times are counted from the first, because sums of a fraction would drift as they are rounded. */
  private first = Infinity;
  private periods = 0;
  private armings = 0;

  constructor(
    readonly scheduler: Pick<Scheduler, 'now' | 'schedule'>,
    private readonly task: () => void,
  ) {}

  /** The task is waiting to run. */
  get pending(): boolean {
    return this.due !== Infinity;
  }

  /** Runs the task after `delay`, in place of any earlier setting, and then every `period` without drift or bursts. */
  set(delay: number, period = Infinity): void {
    const now = this.scheduler.now();
    this.period = period;
    this.periods = 0;
    this.first = this.due = now + delay;
    if (this.due < this.firesAt || delay === Infinity) this.arm(delay);
  }

  /** Cancels the task and removes the timer. */
  clear(): void {
    this.due = this.firesAt = Infinity;
    this.armings++;
    this.timer?.dispose();
    this.timer = undefined;
  }

  private arm(delay: number): void {
    const due = this.due;
    this.clear();
    if (due === Infinity) return;
    const arming = this.armings;
    this.due = this.firesAt = due;
    const timer = this.scheduler.schedule(() => arming === this.armings && this.fire(), Math.max(0, delay));
    if (arming === this.armings) this.timer = timer;
    else timer.dispose();
  }

  private fire(): void {
    const due = this.due;
    if (due > this.firesAt) return this.arm(due - this.scheduler.now());
    this.clear();
    const arming = this.armings;
    this.task();
    // A task that set or cleared the alarm has had its say.
    if (arming !== this.armings || this.period === Infinity) return;
    const now = this.scheduler.now();
    // The periods that a stall has missed are skipped.
    this.periods = Math.max(this.periods + 1, this.period && Math.ceil((now - this.first) / this.period));
    this.due = this.first + this.periods * this.period;
    this.arm(this.due - now);
  }
}
