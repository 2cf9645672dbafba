import type { Subscription } from './protocol.js';

export const NONE = 0;
export const SYNC = 1;
export const ASYNC = 2;
export const BOUNDARY = 4;

/**
 * The flags of {@link QueueSubscription.requestFusion}.
 *
 * - `SYNC`: the consumer only polls, and an empty poll means that the source is complete.
 * - `ASYNC`: the consumer requests as usual but reads the source's queue; `onNext` is only a wake-up.
 * - `BOUNDARY`: the consumer polls at other times than it would have requested, so a stage that runs user code refuses.
 */
export const Fusion = { NONE: 0, SYNC: 1, ASYNC: 2, BOUNDARY: 4 } as const;

/** The answer to a request for fusion: `Fusion.NONE`, `Fusion.SYNC` or `Fusion.ASYNC`. */
export type FusionMode = 0 | 1 | 2;

/** A subscription that can stand in for its consumer's queue. */
export interface QueueSubscription<out T> extends Subscription {
  /** Offers the modes that the consumer can work in. Call it once, in `onSubscribe`, before any `request`. */
  requestFusion(modes: number): FusionMode;
  /** Returns the next item, or `ifEmpty`. It may run user code, so it may throw. */
  poll<E>(ifEmpty: E): T | E;
  /** True when a poll is sure to find nothing. */
  isEmpty(): boolean;
}
