import { schedulerOption } from '../schedulers/option.js';
import { disposable, type Disposable } from '../src/disposables/disposable.js';
import { checkBoolean, checkFunction, checkOptions, invalidArgument } from '../src/errors/arguments.js';
import { origins } from '../src/flowable/assembly.js';
import { pipelines } from '../src/flowable/subscribe.js';
import type { Sink, Stage } from '../src/stages/stage.js';
import { monotonicNow, type SchedulerOptions } from '../src/time/scheduler.js';
import { endOrigins } from './graph.js';
import type { Snapshot } from './snapshot.js';
import { Watcher, type Clock } from './watcher.js';

/** The options of {@link watchStalls}. */
export interface WatchStallsOptions extends SchedulerOptions {
  /** How many milliseconds items may wait with no progress; 5,000 by default. */
  after?: number | undefined;
  /** Gets the snapshot of each stalled pipeline. By default it goes to `console.warn`. */
  onStall?: ((snapshot: Snapshot) => unknown) | undefined;
  /** Records the line that builds each stage, which costs a stack trace for each; true by default. */
  sites?: boolean | undefined;
}

/** Those that are on, and whether each wants sites. */
const watchers = /* @__PURE__ */ new Map<Watcher, boolean>();

/**
 * For development: warns once about each pipeline in which items have waited for `after` milliseconds with no progress,
 * and about any in which they still wait when Node runs out of work. A pipeline whose source is only quiet is left
 * alone.
 *
 * It watches the pipelines that start from now on, until the result is disposed, and keeps neither them nor the process
 * alive.
 *
 * @example
 * ```ts
 * import { never, range, zip } from 'rxflume';
 * import { watchStalls } from 'rxflume/inspect';
 *
 * const running = setInterval(() => {}, 1000);
 * const watch = watchStalls({
 *   after: 50,
 *   onStall({ verdict }) {
 *     console.log(verdict.kind);
 *     watch.dispose();
 *     clearInterval(running);
 *   },
 * });
 * zip([range(0, 3), never()]).subscribe();
 * // missing-input
 * ```
 */
export function watchStalls(options?: WatchStallsOptions): Disposable {
  const { after = 5000, onStall = warn, sites = true, scheduler } = checkOptions('watchStalls', options);
  if (!(typeof after === 'number' && after > 0)) {
    throw invalidArgument('watchStalls', 'after', 'a positive number of milliseconds', after, RangeError);
  }
  checkFunction('watchStalls', 'onStall', onStall);
  checkBoolean('watchStalls', 'sites', sites);
  const given = schedulerOption('watchStalls', options);
  const watcher = new Watcher(after, onStall, scheduler ? given() : backgroundClock);
  const host = (globalThis as { process?: Partial<NodeJS.Process> }).process;
  const beforeExit = (): void => watcher.reportAll();
  host?.on?.('beforeExit', beforeExit);
  watchers.set(watcher, sites);
  install();
  return disposable(() => {
    host?.off?.('beforeExit', beforeExit);
    watchers.delete(watcher);
    watcher.stop();
    install();
  });
}

function install(): void {
  pipelines.onStart = watchers.size > 0 ? announce : undefined;
  origins.recording = [...watchers.values()].includes(true);
}

function announce(end: Sink<never>): void {
  if (origins.recording) endOrigins.set(end, new Error());
  for (const watcher of watchers.keys()) watcher.add(end as Stage);
}

function warn(snapshot: Snapshot): void {
  console.warn(`rxflume: a pipeline has stalled. ${snapshot}`);
}

/** The schedulers' timers keep a process running, and these must not. */
const backgroundClock: Clock = {
  now: monotonicNow,
  schedule(task, delay) {
    const timer = setTimeout(task, delay);
    timer.unref?.();
    return disposable(() => clearTimeout(timer));
  },
};
