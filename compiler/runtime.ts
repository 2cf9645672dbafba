// What generated code calls when it leaves its fast path.
import type { Flattener } from '../operators/flatten/outer.js';
import { reportUndeliverable } from '../src/errors/report.js';
import { Flowable } from '../src/flowable/flowable.js';
import { EMPTY } from '../src/protocol/sentinels.js';
import { discard } from '../src/stages/discard.js';
import { refuse } from '../src/stages/sinks.js';
import { attachSlice } from '../src/stages/slice.js';
import type { Receipt, Stage } from '../src/stages/stage.js';
import type { Site } from './profile.js';

export function reject(stage: Stage, value: unknown, error: unknown): void {
  stage.reject(value, error);
}

/** The stream was cancelled while a stage had the item. */
export function giveUp(stage: Stage, value: unknown): void {
  discard(stage.downstream, value);
}

/** Under limited demand, the inner streams of a live source may have to run ahead of it, which takes a subscription. */
export function inlines(outer: Stage): boolean {
  return outer.liveSource() === undefined;
}

/** Stands in for an inner stream that failed while it ran inline, so that the operator handles the error as ever. */
export function failedInner(outer: Stage, error: unknown): Flowable<unknown> {
  if (outer.done) reportUndeliverable(error);
  return new Flowable((sink) => refuse(sink, error));
}

export function restOf(items: ArrayLike<unknown> | undefined, start: number, end: number): Flowable<unknown> {
  return new Flowable(attachSlice, { items, start, end });
}

/**
 * Leaves an item to a flattening operator, at whatever point the generated code got to: before the mapper, with its
 * `result`, or with the `inner` stream that remains.
 */
export function runInner(
  site: Site,
  head: Stage,
  outer: Stage<Flattener>,
  value: unknown,
  result: unknown,
  inner: Flowable<unknown> | undefined,
): Receipt {
  if (result === EMPTY) return outer.behavior.onNext.call(outer, value);
  if (inner) return outer.done ? undefined : outer.arg.run(inner);
  site.missed(head, result);
  return site.rule.accept(outer as never, value, result);
}
