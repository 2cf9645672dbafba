import { invalidArgument } from '../errors/arguments.js';
import type { Disposable } from '../disposables/disposable.js';
import { mockNow, timersAreMocked } from './mock-timers.js';

/** Runs tasks later. What a task throws is reported as unhandled, and stops no other task. */
export interface Scheduler {
  /** The time in milliseconds. It never goes back. */
  now(): number;
  /** Runs a task after `delay` milliseconds, 0 by default. `Infinity` means never. */
  schedule(task: () => void, delay?: number): Disposable;
  /** Runs a task at a fixed rate, without drift, until it is disposed or throws. */
  schedulePeriodic(task: () => void, initialDelay: number, period: number): Disposable;
  /** Makes a group of tasks that can be cancelled together. */
  createWorker(): SchedulerWorker;
}

/** A group of tasks on a scheduler. Disposing it cancels them all, and any scheduled later. */
export interface SchedulerWorker extends Omit<Scheduler, 'createWorker'>, Disposable {}

/** The option of everything timed. */
export interface SchedulerOptions {
  /** The clock and timers to use; `asyncScheduler` by default. */
  scheduler?: Scheduler | undefined;
}

export function checkScheduler(operator: string, value: unknown): Scheduler {
  const scheduler = value as Scheduler | undefined;
  if (typeof scheduler?.schedule !== 'function' || typeof scheduler.now !== 'function') {
    throw invalidArgument(operator, 'scheduler', 'a Scheduler', value);
  }
  return scheduler;
}

/** Reading `timeOrigin` costs as much as the clock, so it is kept for as long as no fake timers replace the object. */
let clock: { now(): number } | undefined;
let origin = 0;

/** Milliseconds since 1970, on a clock that never goes back. The origin is whole, so fake timers give exact times. */
export function monotonicNow(): number {
  if (timersAreMocked()) return mockNow();
  const current = performance;
  if (current !== clock) origin = Math.round((clock = current).timeOrigin || 0);
  return origin + current.now();
}
