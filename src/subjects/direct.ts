import type { Consumer } from '../flowable/consumer.js';
import type { Outlet } from '../drains/outlet.js';
import type { Sink, Stage } from '../stages/stage.js';
import { calling, callTarget, type Target } from '../flowable/subscribe.js';

/** The `onNext` of a stage that only watches for the end. Items that skip an outlet skip such a stage too. */
export function passOn(this: Stage, value: unknown): void {
  if (!this.done) this.downstream.onNext(value);
}

/** The sink that may be sent items past an outlet, if the outlet is idle and will never again have to hold one. */
export function directSink<T>(out: Outlet<T>): Sink<T> | undefined {
  if (out.requested !== Infinity || out.busy || out.fused || out.closed) return undefined;
  const sink = out.downstream;
  return sink.onNext === passOn ? (sink as Stage).downstream : sink;
}

/** `sink.onNext(value)`, but a plain callback is called from here, which saves a third of a fan-out's time. */
export function sendDirect<T>(sink: Sink<T>, value: T): void {
  if (sink.behavior !== calling) return void sink.onNext(value);
  const stage = sink as Stage<Consumer, Target, T>;
  try {
    if (!stage.done) callTarget(stage.state, value);
  } catch (error) {
    stage.arg.fail(error);
  }
}
