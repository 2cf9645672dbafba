import { failuresBehind, type FailureBox } from '../../src/stages/cleanup.js';
import type { Sink } from '../../src/stages/stage.js';

/**
 * The iterators and streams that a failure or a cancel has used up. They look finished, so a `retry` of one would
 * succeed. An entry counts once one of its boxes has an error.
 */
const used = /* @__PURE__ */ new WeakMap<object, FailureBox[]>();

/** The used-up source that each error stands for, by which `retry` knows that it cannot succeed. */
export const refusals = /* @__PURE__ */ new WeakMap<object, object>();

export function refusal(source: object, error: unknown): unknown {
  refusals.set(Object(error) as object, source);
  return error;
}

export function interruptionOf(source: object): FailureBox | undefined {
  return used.get(source)?.find((box) => 'error' in box);
}

/** Only the first interruption is kept: the later ones follow from it. */
function mark(source: object, boxes: FailureBox[]): void {
  if (boxes.length > 0 && !interruptionOf(source)) used.set(Object(source) as object, boxes);
}

export function markFailed(source: object, error: unknown): void {
  mark(source, [{ error }]);
}

/** The cause is the error behind the cancel, if there is one and a recovery meets it. */
export function markCancelled(source: object, sink: Sink<never>): void {
  mark(source, [...failuresBehind(sink), { error: undefined }]);
}

/** A source that was read to its end, or left open, counts as interrupted if the work on its items fails. */
export function markExhausted(source: object, sink: Sink<never>): void {
  mark(source, failuresBehind(sink));
}

/** Throws for an interrupted source that has nothing more. Some iterators start over or go on, and those may. */
export function checkResumed(source: object, finished: boolean | undefined): void {
  if (!finished) return void used.delete(source);
  const failure = interruptionOf(source);
  if (!failure) return;
  const message = 'from: an earlier subscription closed the input. Use defer to make one for each';
  throw refusal(source, Object.assign(new Error(message, { cause: failure.error }), { code: 'ERR_STREAM_CLOSED' }));
}
