import { checkFunction, checkOptionalFunction, checkOptions } from '../../src/errors/arguments.js';
import { assemble } from '../../src/flowable/assembly.js';
import { ProtocolViolationError } from '../../src/errors/errors.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { PullDrain, type PullSource } from '../../src/drains/pull-drain.js';
import { reportUndeliverable } from '../../src/errors/report.js';
import { COMPLETE, EMPTY, type Empty } from '../../src/protocol/sentinels.js';
import { cleanUp } from '../../src/stages/cleanup.js';
import { discard } from '../../src/stages/discard.js';
import { refuse } from '../../src/stages/sinks.js';
import { NO_SINK, type Sink } from '../../src/stages/stage.js';

/** What a generator signals through, during its call. */
export interface GeneratorEmitter<in T> {
  onNext(value: T): void;
  onError(error: unknown): void;
  onComplete(): void;
}

/** The options of {@link generate} and `generateAsync`. */
export interface GenerateOptions<S> {
  /** Gets the last state, once: on cancel, or before the terminal signal. It may return a promise. */
  dispose?: ((state: S) => unknown) | undefined;
}

/**
 * Makes a stream by calling `generator` once for each item. A call may emit one item, end the stream, or both, and
 * returns the next state.
 *
 * ```text
 * generate(() => 1, (n, e) => (e.onNext(n), n * 2))   1248…
 * ```
 *
 * **Backpressure:** calls the generator only on demand, with no read-ahead.
 *
 * @example
 * ```ts
 * import { generate } from 'rxflume';
 *
 * generate<number, number>(
 *   () => 1,
 *   (n, emitter) => {
 *     if (n > 2) emitter.onComplete();
 *     else emitter.onNext(n);
 *     return n * 2;
 *   },
 * ).subscribe(console.log);
 * // 1
 * // 2
 * ```
 */
export function generate<T, S = unknown>(
  initialState: () => S,
  generator: (state: S, emitter: GeneratorEmitter<T>) => S,
  options?: GenerateOptions<S>,
): Flowable<T> {
  checkFunction('generate', 'initialState', initialState);
  checkFunction('generate', 'generator', generator);
  const { dispose } = checkOptions('generate', options);
  checkOptionalFunction('generate', 'dispose', dispose);
  return assemble<T>('generate', (sink) => {
    let state: S;
    try {
      state = initialState();
    } catch (error) {
      return refuse(sink, error);
    }
    new GeneratorSource(sink, state, generator, dispose).puller.open();
  });
}

class GeneratorSource<T, S> implements PullSource<T>, GeneratorEmitter<T> {
  readonly puller: PullDrain<T>;
  private item: T | Empty = EMPTY;
  private ending: unknown = EMPTY;
  private calling = false;

  constructor(
    private sink: Sink<T>,
    private state: S,
    private readonly generator: (state: S, emitter: GeneratorEmitter<T>) => S,
    private readonly dispose: GenerateOptions<S>['dispose'],
  ) {
    this.puller = new PullDrain(sink, this);
  }

  onNext(value: T): void {
    if (this.ending !== EMPTY) return;
    if (this.calling && this.item === EMPTY) this.item = value;
    else this.onError(new ProtocolViolationError('generate: the generator may emit one item a call, during the call'));
  }

  onError(error: unknown): void {
    if (this.ending !== EMPTY || this.puller.done) return reportUndeliverable(error);
    this.ending = error;
    if (!this.calling) this.puller.drain();
  }

  onComplete(): void {
    if (this.ending === EMPTY && !this.puller.done) this.onError(COMPLETE);
  }

  pull(): T | Empty {
    const { generator, puller } = this;
    this.calling = true;
    try {
      while (this.item === EMPTY && this.ending === EMPTY && !puller.done) this.state = generator(this.state, this);
    } catch (error) {
      this.onError(error);
    }
    this.calling = false;
    if (puller.done) this.release();
    const item = this.item;
    this.item = EMPTY;
    return item;
  }

  settle(): void {
    if (this.ending !== EMPTY) this.puller.end(this.ending);
  }

  /** A cancel from inside the generator waits for the state that it returns. */
  release(): void {
    if (this.calling) return;
    const { sink, item, dispose } = this;
    this.sink = NO_SINK;
    this.item = EMPTY;
    if (item !== EMPTY) discard(sink, item);
    if (dispose) cleanUp(sink, () => dispose(this.state));
  }
}
