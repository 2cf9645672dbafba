import type { FailureBox } from '../../src/stages/cleanup.js';

/** The iterators and streams that threw or were cut short. They look finished, so a `retry` of one would succeed. */
export const interrupted = /* @__PURE__ */ new WeakMap<object, FailureBox>();

/** Only the first interruption is kept: the later ones follow from it. */
export function markInterrupted(source: object, failure: FailureBox): void {
  if (!interrupted.has(source)) interrupted.set(Object(source) as object, failure);
}

/** Throws for an interrupted source that has nothing more. Some iterators start over or go on, and those may. */
export function checkResumed(source: object, finished: boolean | undefined): void {
  const failure = interrupted.get(source);
  if (failure && finished) {
    const message = 'from: an earlier subscription closed the input. Use defer to make one for each';
    throw Object.assign(new Error(message, { cause: failure.error }), { code: 'ERR_STREAM_CLOSED' });
  }
  interrupted.delete(source);
}
