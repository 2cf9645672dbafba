import { discarderOf } from '../../src/stages/discard.js';
import { behavior, Stage, type Sink } from '../../src/stages/stage.js';
import { passOn } from './pass-on.js';

type Held = () => Iterable<unknown>;

/** Unset until the first `doOnDiscard`, so that a program without one has neither the stage nor its code. */
let watch: ((downstream: Sink<unknown>, held: Held) => Sink<unknown>) | undefined;

export function enableDiscardAtEnd(): void {
  watch ??= (downstream, held): Sink<unknown> => new Stage(downstream, holding, held);
}

/**
 * Has the items that a bare stage holds discarded when its stream fails or is cancelled. Call it from `start`, before
 * the downstream gets its subscription.
 */
export function discardAtEnd(stage: { downstream: Sink<unknown> }, held: Held): void {
  if (watch) stage.downstream = watch(stage.downstream, held);
}

/** Gives up several items that were bound for `sink`. */
export function discardEach(sink: Sink<never>, items: Iterable<unknown>): void {
  const discard = discarderOf(sink);
  if (discard) for (const item of items) discard(item);
}

const holding = /* @__PURE__ */ behavior<Held>({
  conditional: true,
  onNext: passOn,
  error(stage, error): void {
    discardEach(stage, stage.arg());
    stage.downstream.onError(error);
  },
  cancel(stage): void {
    stage.upstream.cancel();
    discardEach(stage, stage.arg());
  },
});
