import type { Flowable } from '../flowable/flowable.js';
import type { Subscriber } from './protocol.js';
import type { Scheduler } from '../time/scheduler.js';

/** Process-wide hooks, shared by every copy of the package. See {@link setHooks}. */
export interface Hooks {
  /** Gets an error that reached a subscriber with no error handler. By default it is thrown as an uncaught error. */
  onUnhandledError?: ((error: unknown) => void) | undefined;
  /** Gets an error that came after its stream ended or was cancelled. By default it is logged as a warning. */
  onUndeliverableError?: ((error: unknown) => void) | undefined;
  /**
   * Hears at once that a source has outrun its buffer; the stream itself fails only after the buffered items. By default
   * a warning is logged if that has not happened within a second.
   */
  onOverflow?: ((error: Error, source: string) => void) | undefined;
  /**
   * Gets each source and stage as it is built, with its operator's name, and may return a replacement. With
   * `checkpoint`, it finds the line that built a failing stage.
   */
  onAssembly?: ((flowable: Flowable<unknown>, name: string) => Flowable<unknown> | void) | undefined;
  /** Gets each subscriber at the end of a pipeline, and may return a replacement. */
  onSubscribe?:
    ((source: Flowable<unknown>, subscriber: Subscriber<unknown>) => Subscriber<unknown> | void) | undefined;
  /** Gets each task as it is scheduled, and may return a replacement. */
  onSchedule?: ((task: () => void) => (() => void) | void) | undefined;
  /** Replaces `asyncScheduler` as the default of timed operators, for subscriptions made from now on. */
  scheduler?: Scheduler | undefined;
  /** @internal While `onAssembly` runs: the stack of the call that made its stage, for `checkpoint`. */
  origin?: Error | undefined;
}

/** `onAssembly` as `setHooks` installs it. */
export type AssemblyHook = (flowable: Flowable<unknown>, name: string, origin?: Error) => Flowable<unknown> | void;

export const hooks: Hooks = /* @__PURE__ */ (() =>
  ((globalThis as Record<symbol, Hooks | undefined>)[Symbol.for('rxflume.hooks')] ??= {}))();
