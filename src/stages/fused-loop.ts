import { discards } from './discard.js';
import type { SliceEmitter, Slice } from './slice.js';
import type { Receipt, Stage } from './stage.js';
import { Step } from './step.js';

type Simple = Stage<((first: unknown, second: unknown) => unknown) & number, { value: unknown }>;

/**
 * `emitSlice` for a chain that starts with simple steps: this one loop carries each item through them, and calls only
 * the user's callbacks. Their behaviors bring it along, so a bundle without them lacks it.
 */
export function fusedLoop(emitter: SliceEmitter, items: Slice['items'], index: number, end: number): number {
  const first = emitter.downstream as Simple;
  const counted = emitter.requested !== Infinity;
  let stage = first;
  let value: unknown;
  try {
    each: while (!emitter.missed && index < end && (items === undefined || index < items.length)) {
      if (counted && emitter.requested <= 0) break;
      value = items === undefined ? index : items[index];
      index++;
      stage = first;
      // The build repeats this body: V8 inlines a callback only at a line that has called no other.
      unrolled: for (;;) {
        const { step, arg } = stage;
        if (stage.done) {
          discards.giveUp?.call(stage, value);
          break unrolled;
        }
        if (step === Step.MAP) value = arg(value, stage.index++);
        else if (step === Step.FILTER) {
          if (!arg(value, stage.index++)) {
            if (counted && stage.drop() !== false) break unrolled;
            continue each;
          }
        } else if (step === Step.FOLD) {
          const state = stage.state;
          state.value = arg(state.value, value);
          break unrolled;
        } else if (step === Step.SCAN) value = stage.state = arg(stage.state, value) as never;
        else if (step === Step.COUNT && stage.index + 1 < arg) stage.index++;
        else if (step !== Step.PASS) {
          if (stage.onNext(value) !== false) break unrolled;
          continue each;
        }
        stage = stage.downstream as Simple;
      }
      if (counted) emitter.requested--;
    }
  } catch (error) {
    stage.reject(value, error);
  }
  return index;
}

/**
 * The `onNext` of `map` and `filter`: the same walk for one item from any other source. One function for both jobs
 * would make each a third slower.
 */
export function fusedOnNext(this: unknown, value: unknown): Receipt {
  let stage = this as Simple;
  try {
    unrolled: for (;;) {
      const { step, arg } = stage;
      if (stage.done) return discards.giveUp?.call(stage, value);
      if (step === Step.MAP) value = arg(value, stage.index++);
      else if (step === Step.FILTER) {
        if (!arg(value, stage.index++)) return stage.drop();
      } else if (step === Step.FOLD) {
        const state = stage.state;
        state.value = arg(state.value, value);
        break unrolled;
      } else if (step === Step.SCAN) value = stage.state = arg(stage.state, value) as never;
      else if (step !== Step.PASS) return stage.onNext(value);
      stage = stage.downstream as Simple;
    }
  } catch (error) {
    stage.reject(value, error);
  }
}
