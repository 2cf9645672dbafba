import { Alarm } from './alarm.js';
import { checkDuration, checkFunction } from '../errors/arguments.js';
import { BaseDisposable, disposable, type Disposable } from '../disposables/disposable.js';
import { hooks } from '../protocol/hooks.js';
import { reportUnhandled } from '../errors/report.js';
import { monotonicNow, type Scheduler, type SchedulerWorker } from './scheduler.js';

/** A scheduled task. It runs at most once, and never throws. */
export class Action extends BaseDisposable {
  /** Takes the action out of the timer or queue that holds it. */
  unschedule: (() => void) | undefined = undefined;

  constructor(private task: (() => void) | undefined) {
    super();
  }

  get isDisposed(): boolean {
    return this.task === undefined;
  }

  run(): void {
    const task = this.task;
    this.task = this.unschedule = undefined;
    try {
      task?.();
    } catch (error) {
      reportUnhandled(error);
    }
  }

  dispose(): void {
    const unschedule = this.unschedule;
    this.task = this.unschedule = undefined;
    unschedule?.();
  }
}

/** Everything a scheduler does, apart from deciding when an action runs. */
export abstract class BaseScheduler implements Scheduler {
  /** @internal Arranges for `action.run()` after a finite delay. */
  protected abstract enqueue(action: Action, delay: number): void;

  now(): number {
    return monotonicNow();
  }

  /** @internal The clock that a `Date` is measured against. */
  wallTime(): number {
    return Date.now();
  }

  schedule(task: () => void, delay = 0): Disposable {
    checkFunction('schedule', 'task', task);
    checkDuration('schedule', 'delay', delay);
    const action = new Action(hooks.onSchedule?.(task) ?? task);
    if (delay !== Infinity) this.enqueue(action, delay);
    return action;
  }

  schedulePeriodic(task: () => void, initialDelay: number, period: number): Disposable {
    return repeatOn(this, task, initialDelay, period);
  }

  createWorker(): SchedulerWorker {
    return new Worker(this);
  }
}

function repeatOn(host: Scheduler | Worker, task: () => void, initialDelay: number, period: number): Disposable {
  checkFunction('schedulePeriodic', 'task', task);
  checkDuration('schedulePeriodic', 'initialDelay', initialDelay);
  checkDuration('schedulePeriodic', 'period', period);
  const periodic = new Periodic(host, task);
  periodic.alarm.set(initialDelay, period);
  return periodic;
}

/** A periodic task. It also counts as disposed once it has thrown, or its worker is disposed. */
class Periodic extends BaseDisposable {
  readonly alarm: Alarm;
  private stopped = false;

  constructor(
    private readonly host: Scheduler | Worker,
    task: () => void,
  ) {
    super();
    this.alarm = new Alarm(host, () => {
      try {
        task();
      } catch (error) {
        this.dispose();
        throw error;
      }
    });
  }

  get isDisposed(): boolean {
    return this.stopped || (this.host as Partial<Worker>).isDisposed === true;
  }

  dispose(): void {
    this.stopped = true;
    this.alarm.clear();
  }
}

class Worker extends BaseDisposable implements SchedulerWorker {
  isDisposed = false;
  private readonly pending = new Set<Disposable>();

  constructor(private readonly scheduler: Scheduler) {
    super();
  }

  now(): number {
    return this.scheduler.now();
  }

  schedule(task: () => void, delay = 0): Disposable {
    checkFunction('schedule', 'task', task);
    checkDuration('schedule', 'delay', delay);
    let action: Disposable | undefined = undefined;
    const handle = disposable(() => {
      this.pending.delete(handle);
      action?.dispose();
    });
    if (this.isDisposed) handle.dispose();
    else {
      this.pending.add(handle);
      action = this.scheduler.schedule(() => {
        if (handle.isDisposed) return;
        handle.dispose();
        task();
      }, delay);
    }
    return handle;
  }

  schedulePeriodic(task: () => void, initialDelay: number, period: number): Disposable {
    return repeatOn(this, task, initialDelay, period);
  }

  dispose(): void {
    this.isDisposed = true;
    for (const handle of this.pending) handle.dispose();
  }
}
