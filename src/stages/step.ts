/**
 * What a stage does with an item, for the few kinds that the loops in `fused-loop.ts` run themselves. That saves a
 * call for each stage, and calls are most of an item's cost. The stage's `onNext` must do the same, because other stages call it.
 */
export const enum Step {
  /** Anything else: the loop calls `onNext`. */
  CALL,
  /** Passes on `arg(value, index++)`. */
  MAP,
  /** Passes the item on if `arg(value, index++)`, and otherwise drops it. */
  FILTER,
  /** Passes on `state = arg(state, value)`. */
  SCAN,
  /** Sets `state.value = arg(state.value, value)`, and passes nothing on. */
  FOLD,
  /** Passes the item on and counts it in `index`, but leaves item number `arg` to `onNext`. */
  COUNT,
  /** Passes the item on. */
  PASS,
}
