import type { Sink, Stage } from './stage.js';

/** Takes an item that will never be delivered. It never throws. */
export type Discard = (item: unknown) => void;

/** Set by the first `doOnDiscard`. Until then, nothing looks for one. */
export const discards = { used: false };

/**
 * What takes the items that the stage in front of `sink` gives up, or nothing when no `doOnDiscard` is downstream. The
 * result holds no part of the pipeline, so it can be kept for items that come after the end.
 */
export function discarderOf(sink: Sink<never>): Discard | undefined {
  if (!discards.used) return;
  const found: Discard[] = [];
  for (let stage = sink as Stage | undefined; stage; stage = stage.downstream as Stage | undefined) {
    const discard = stage.behavior.discard?.(stage);
    if (discard) found.push(discard);
  }
  return found.length > 1 ? (item): void => found.forEach((discard) => discard(item)) : found[0];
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
