import { both, type Discard } from './discard.js';
import type { Sink, Stage } from './stage.js';

/** Describes the items that a live source sends beyond the demand. */
export interface Excess {
  /** The name for an overflow error. */
  readonly source: string;
  /** The `doOnDiscard` stages that the items have passed. Nobody asked for the items, so they still count as upstream. */
  readonly discard?: Discard | undefined;
}

/** Whatever sends items to a sink. */
export interface Sender {
  downstream: Sink<never>;
}

/**
 * Follows a live source's items to the first stage that waits, and returns the sender just in front of it. Returns
 * nothing when a stage on the way takes them over.
 */
export function findWaiting(sender: Sender, excess: Excess): { sender: Sender; excess: Excess } | undefined {
  for (let stage = sender.downstream as Stage; ; stage = stage.downstream as Stage) {
    const { excess: hook, transparent, discard } = stage.behavior;
    if (hook?.(stage, excess)) return undefined;
    if (hook || !transparent) return { sender, excess };
    if (discard) excess = { source: excess.source, discard: both(excess.discard, discard(stage)) };
    sender = stage;
  }
}
