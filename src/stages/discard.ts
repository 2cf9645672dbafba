import type { Sink, Stage } from './stage.js';

/** Takes an item that will never be delivered. It never throws. */
export type Discard = (item: unknown) => void;

/** The first `doOnDiscard` sets `giveUp`, the `onNext` of a cancelled stage. Until then, nothing looks for one. */
export const discards: { giveUp?: (this: Sink<never>, item: unknown) => void } = {};

/** Makes stages look for a `doOnDiscard` from now on. */
export function enableDiscards(): void {
  discards.giveUp ??= function (item): void {
    discard(this, item);
  };
}

export function both(first: Discard | undefined, second: Discard | undefined): Discard | undefined {
  if (!first || !second) return first ?? second;
  return (item) => {
    first(item);
    second(item);
  };
}

/**
 * What takes the items that the stage in front of `sink` gives up, or nothing when no `doOnDiscard` is downstream. The
 * result holds no part of the pipeline, so it can be kept for items that come after the end.
 */
export function discarderOf(sink: Sink<never>): Discard | undefined {
  if (!discards.giveUp) return;
  let found: Discard | undefined;
  for (let stage = sink as Stage | undefined; stage; stage = stage.downstream as Stage | undefined) {
    found = both(found, stage.behavior.discard?.(stage));
  }
  return found;
}

/** Gives up one item that was bound for `sink`. */
export function discard(sink: Sink<never>, item: unknown): void {
  discarderOf(sink)?.(item);
}

/** Gives up every item of a queue that its owner has let go of. */
export function discardQueue(sink: Sink<never>, queue: { readonly size: number; poll(): unknown } | undefined): void {
  const discard = queue?.size ? discarderOf(sink) : undefined;
  while (discard && queue!.size > 0) discard(queue!.poll());
}
