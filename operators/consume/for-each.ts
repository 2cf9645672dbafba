import { onAbort, reportUnlessAborted, signalOption } from '../../src/disposables/abort.js';
import { checkFunction } from '../../src/errors/arguments.js';
import { checkSource } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { Inlet, type InletOwner } from '../../src/fusion/inlet.js';
import type { SignalOptions } from '../../src/protocol/protocol.js';
import { reportUndeliverable } from '../../src/errors/report.js';
import { COMPLETE, EMPTY } from '../../src/protocol/sentinels.js';
import { consume } from '../../src/flowable/subscribe.js';
import { afterCleanup } from '../../src/stages/cleanup.js';
import { NO_SINK } from '../../src/stages/stage.js';
import { linkToEnd, type EndLink } from '../../src/flowable/end-link.js';

/**
 * Calls `callback` for each item, and promises the end of the stream. If the callback throws or rejects, or the signal
 * aborts, the stream is cancelled and the promise rejects. An error from the source waits for the running callback.
 * Except after an abort, the promise also waits for the stream's clean-up.
 *
 * **Backpressure:** awaits each callback before it asks for the next item. No read-ahead.
 *
 * @example
 * ```ts
 * import { forEach, pipe, range } from 'rxflume';
 *
 * await pipe(range(1, 2), forEach(async (x) => console.log('saved', x)));
 * // saved 1
 * // saved 2
 * ```
 */
export function forEach<T>(
  callback: (value: T) => unknown,
  options?: SignalOptions,
): (source: Flowable<T>) => Promise<void> {
  checkFunction('forEach', 'callback', callback);
  const signal = signalOption('forEach', options);
  return (input) => {
    const source = checkSource('forEach', input);
    const link: EndLink = { end: undefined };
    const promise = new Promise<void>((resolve, reject) => {
      if (signal?.aborted) reject(signal.reason);
      else new ForEachLoop(callback, signal, resolve, reject, link).inlet.connect(source, consume);
    });
    return linkToEnd(promise, link);
  };
}

export class ForEachLoop<T> implements InletOwner {
  readonly inlet = new Inlet<T>(NO_SINK, this, 0);
  private readonly unlisten: (() => void) | undefined;
  private ending: unknown = COMPLETE;
  /** The loop or a callback is running. */
  private busy = false;
  private done = false;
  private result: unknown = COMPLETE;

  constructor(
    private readonly callback: (value: T) => unknown,
    private readonly signal: AbortSignal | undefined,
    private readonly resolve: () => void,
    private readonly reject: (error: unknown) => void,
    private readonly link: EndLink,
  ) {
    link.end = this.inlet.sink;
    this.unlisten = signal && onAbort(signal, () => this.abort());
  }

  wake(): void {
    if (!this.busy) this.resume();
  }

  inletError(error: unknown): void {
    this.ending = error;
  }

  private readonly resume = (): void => {
    const { inlet, callback } = this;
    this.busy = true;
    try {
      for (let value; (value = inlet.poll()) !== EMPTY;) {
        const result = callback(value) as Partial<PromiseLike<unknown>> | undefined;
        if (typeof result?.then === 'function') return void Promise.resolve(result).then(this.resume, this.fail);
      }
    } catch (error) {
      return this.fail(error);
    }
    this.busy = false;
    if (inlet.finished && !this.done) this.end(this.ending);
  };

  private readonly fail = (error: unknown): void => {
    if (this.done) return reportUnlessAborted(error, this.signal);
    if (this.ending !== COMPLETE) reportUndeliverable(this.ending);
    this.end(error);
  };

  private end(signal: unknown): void {
    this.done = true;
    this.result = signal;
    this.inlet.cancel();
    void afterCleanup(this.inlet.sink, () => this.settle());
  }

  /** An abort does not wait for clean-up. If the stream had ended already, its own result stands. */
  private abort(): void {
    if (!this.done) this.fail(this.signal!.reason);
    this.settle();
  }

  private settle(): void {
    this.link.end = undefined;
    this.unlisten?.();
    if (this.result === COMPLETE) this.resolve();
    else this.reject(this.result);
  }
}
