import { onAbort } from '../../src/disposables/abort.js';
import { TooManyElementsError } from '../../src/errors/errors.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import { afterCleanup } from '../../src/stages/cleanup.js';
import { behavior, NO_SINK, Stage } from '../../src/stages/stage.js';
import { consume } from '../../src/flowable/subscribe.js';
import { linkToEnd, type EndLink } from '../../src/flowable/end-link.js';

// As with `InnerInput`, `_Hint` shows in the compiler's messages.
type Short<T, C extends 'one' | 'none', _Hint> = Flowable<T, C>;

/** A Single, a Maybe or a Completable. */
export type AtMostOne<T, C extends 'one' | 'none', Always = true> = Always extends true
  ? Short<T, C, 'for many items, put toList(), first() or last() before it, or use forEach'>
  : never;

/** What a Single, Maybe or Completable comes to: its item, or `undefined` where it may have none. */
export type ResultOf<T, C> = C extends 'one' ? T : undefined;

/** Which item is wanted. With `only`, a second item is an error. */
type Choice = 'first' | 'last' | 'only';

/** Subscribes to a stream for one of its items. */
export class Outcome {
  readonly sink: Stage<Outcome> = new Stage(NO_SINK, choosing, this);
  value: unknown = EMPTY;
  error: unknown = EMPTY;
  onEnd: (() => void) | undefined = undefined;

  constructor(
    readonly name: string,
    readonly choice: Choice,
  ) {}

  end(error: unknown): void {
    this.sink.cancel();
    this.error = error;
    this.onEnd?.();
  }
}

/** Promises one item of a stream. `orElse` gives the result, or throws, when there is none. */
export function promiseOf<T>(
  outcome: Outcome,
  source: Flowable<unknown>,
  signal: AbortSignal | undefined,
  orElse: () => unknown,
): Promise<T> {
  const link: EndLink = { end: undefined };
  const promise = new Promise<T>((resolve, reject) => {
    if (signal?.aborted) return reject(signal.reason);
    link.end = outcome.sink;
    const unlisten =
      signal &&
      onAbort(signal, () => {
        // An abort does not wait for clean-up. If the stream had ended already, its own result stands.
        if (!outcome.sink.done) outcome.end(signal.reason);
        settle();
      });
    const settle = (): void => {
      outcome.onEnd = link.end = undefined;
      unlisten?.();
      try {
        if (outcome.error !== EMPTY) throw outcome.error;
        resolve((outcome.value === EMPTY ? orElse() : outcome.value) as T);
      } catch (error) {
        reject(error);
      }
    };
    outcome.onEnd = (): void => void afterCleanup(outcome.sink, settle);
    consume(source, outcome.sink);
  });
  return linkToEnd(promise, link);
}

const choosing = /* @__PURE__ */ behavior<Outcome, unknown>({
  start: (stage) => stage.upstream.request(stage.arg.choice === 'first' ? 1 : Infinity),
  onNext(value): void {
    if (this.done) return;
    const outcome = this.arg;
    if (outcome.value !== EMPTY && outcome.choice === 'only') {
      const message = `${outcome.name}: the source has more than one item. Add toList, first or last before it`;
      return outcome.end(new TooManyElementsError(message));
    }
    outcome.value = value;
    if (outcome.choice === 'first') outcome.end(EMPTY);
  },
  error: (stage, error) => stage.arg.end(error),
  complete: (stage) => stage.arg.end(EMPTY),
});
