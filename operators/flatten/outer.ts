import type { SubscriptionArbiter } from '../../src/drains/arbiter.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { discard } from '../../src/stages/discard.js';
import type { FlatteningRule } from '../../src/stages/rule.js';
import type { Receipt, Stage } from '../../src/stages/stage.js';
import { innerOf, type Input } from '../sources/input.js';

/** The `arg` of the stage through which a flattening operator reads its source. */
export interface Flattener {
  readonly name: string;
  /** Runs an item's stream, and returns the item's receipt. */
  run(inner: Flowable<unknown>): Receipt;
}

/** Runs what the mapper returned for an item. */
export function acceptInner<F extends Flattener>(outer: Stage<F, never>, value: unknown, result: unknown): Receipt {
  let inner: Flowable<unknown>;
  try {
    inner = innerOf(outer.arg.name, result as Input);
  } catch (error) {
    return failOuter(outer, value, error);
  }
  if (!outer.done) return outer.arg.run(inner);
}

/** An item has no stream, because the mapper threw or returned none. That counts as a failure of the source. */
export function failOuter<F>(outer: Stage<F, never>, value: unknown, error: unknown): void {
  discard(outer, value);
  outer.upstream.cancel();
  outer.onError(error);
}

/** For the rule of an operator whose plan has an `arbiter` and a `mapper`. */
export function arbitrated(accept: FlatteningRule['accept'], arraysOnly = false): FlatteningRule {
  return {
    drainOf: (plan: { arbiter: SubscriptionArbiter<unknown> }) => plan.arbiter,
    drainPath: '.arbiter',
    mapperPath: '.mapper',
    idle: (arbiter) => `!${arbiter}.active && !${arbiter}.cleaning`,
    accept,
    arraysOnly,
  };
}
