import { Alarm } from '../../src/time/alarm.js';
import {
  checkDuration,
  checkFunction,
  checkOptions,
  checkPositive,
  invalidArgument,
} from '../../src/errors/arguments.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import type { Scheduler, SchedulerOptions } from '../../src/time/scheduler.js';
import { COMPLETE } from '../../src/protocol/sentinels.js';
import { schedulerOption } from '../../schedulers/option.js';
import { innerOf, inputOf, type InnerInput, type Input } from '../sources/input.js';
import type { Batch, Batcher, Cuts, Rule } from './batcher.js';

/** The options of {@link windowTime}, which {@link bufferTime} has too. */
export interface WindowTimeOptions extends SchedulerOptions {
  /** Closes a batch early at this many items. That does not move the times at which batches open and close. */
  maxSize?: number | undefined;
  /** The time from one opening to the next; the span by default. Less makes batches overlap, more leaves gaps. */
  shift?: number | undefined;
}

/** A batch opens at every `skip`th item, and closes at `size` items. */
export function byCount(name: string, size: number, skip: number): Rule {
  checkPositive(name, 'size', size);
  checkPositive(name, 'skip', skip);
  return {
    maxSize: size,
    cuts(batcher): Cuts {
      let index = 0;
      return { beforeItem: () => index++ % skip === 0 && batcher.open() };
    },
  };
}

/** A batch opens every `shift`, and closes after `span`. */
export function byTime(name: string, span: number, options: WindowTimeOptions | undefined): Rule {
  checkDuration(name, 'span', span);
  const { maxSize = Infinity, shift = span } = checkOptions(name, options);
  checkPositive(name, 'maxSize', maxSize);
  if (shift !== span && !(typeof shift === 'number' && shift > 0)) {
    throw invalidArgument(name, 'shift', 'a positive number of milliseconds', shift, RangeError);
  }
  const scheduler = schedulerOption(name, options);
  return {
    maxSize,
    cuts: (batcher) =>
      shift === span ? periodic(batcher, scheduler(), span) : shifted(batcher, scheduler(), span, shift),
  };
}

/** Each batch follows the one before at once. `listen` gets the function that ends the current one. */
function backToBack(batcher: Batcher, listen: (cut: () => void) => void): Cuts {
  let current: Batch | undefined;
  const next = (): void => void (current = batcher.open());
  return {
    start(): void {
      batcher.events.run(next);
      if (!batcher.events.stopped) listen(() => batcher.close(current));
    },
    afterClose: next,
  };
}

function periodic(batcher: Batcher, scheduler: Scheduler, span: number): Cuts {
  let alarm: Alarm | undefined;
  const cuts = backToBack(batcher, (cut) => {
    alarm = new Alarm(scheduler, () => batcher.events.run(cut));
    alarm.set(span, span);
  });
  return { ...cuts, stop: () => alarm?.clear() };
}

function shifted(batcher: Batcher, scheduler: Scheduler, span: number, shift: number): Cuts {
  const open = (): void => {
    const batch = batcher.open();
    if (!batch) return;
    const closer = new Alarm(scheduler, () => batcher.events.run(() => batcher.close(batch)));
    batch.release = () => closer.clear();
    closer.set(span);
  };
  const opener = new Alarm(scheduler, () => batcher.events.run(open));
  return {
    start(): void {
      batcher.events.run(open);
      if (!batcher.events.stopped) opener.set(shift, shift);
    },
    stop: () => opener.clear(),
  };
}

/** Each item of `boundary` ends one batch and opens the next, and its end is the end of all. */
export function byBoundary(name: string, boundary: Input): Rule {
  const signals = inputOf(name, boundary, 'boundary');
  return {
    maxSize: Infinity,
    watches: true,
    cuts: (batcher) => backToBack(batcher, (cut) => batcher.events.watch(signals, cut, () => batcher.end(COMPLETE))),
  };
}

/** One batch at a time, each closed by a stream of its own. */
export function byClosing(name: string, closing: () => InnerInput): Rule {
  checkFunction(name, 'closing', closing);
  return {
    maxSize: Infinity,
    watches: true,
    cuts(batcher): Cuts {
      // After a stream that signals as it is subscribed, the next batch waits for an item, or this would never return.
      let instant = false;
      const next = (): void => {
        const batch = batcher.open();
        instant = !!batch && closeOn(batcher, batch, innerOf(name, closing()));
      };
      return {
        start: () => batcher.events.run(next),
        beforeItem: () => batcher.batches.size === 0 && next(),
        afterClose: () => instant || next(),
      };
    },
  };
}

/** A batch for each item of `openings`, closed by a stream of its own. */
export function byToggle<O>(name: string, openings: Input<O>, closing: (opening: O) => InnerInput): Rule {
  const signals = inputOf(name, openings, 'openings');
  checkFunction(name, 'closing', closing);
  return {
    maxSize: Infinity,
    watches: true,
    cuts(batcher): Cuts {
      let exhausted = false;
      const endIfIdle = (): void => {
        if (exhausted && batcher.batches.size === 0) batcher.end(COMPLETE);
      };
      const onExhausted = (): void => {
        exhausted = true;
        endIfIdle();
      };
      // Windows without a reader are dropped, but for the last: the stream's end still waits for its closing.
      let unread: Batch | undefined;
      const onOpening = (opening: O): void => {
        const batch = batcher.open();
        if (!batch) return;
        closeOn(batcher, batch, innerOf(name, closing(opening)));
        batcher.whenUnread(batch, () => {
          batcher.close(unread);
          unread = batch;
        });
      };
      return { start: () => batcher.events.watch(signals, onOpening, onExhausted), afterClose: endIfIdle };
    },
  };
}

/** Closes a batch when a stream emits or completes. Returns true if it did so as it was subscribed. */
function closeOn(batcher: Batcher, batch: Batch, closing: Flowable<unknown>): boolean {
  const wait = batcher.events.once(closing, () => batcher.close(batch));
  batch.release = () => batcher.events.forget(wait);
  return wait.done;
}
