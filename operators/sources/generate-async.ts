import { reportUnlessAborted } from '../../src/disposables/abort.js';
import { checkFunction, checkOptionalFunction, checkOptions } from '../../src/errors/arguments.js';
import { assemble } from '../../src/flowable/assembly.js';
import { ProtocolViolationError } from '../../src/errors/errors.js';
import { Flowable } from '../../src/flowable/flowable.js';
import { Outlet, type Producer } from '../../src/drains/outlet.js';
import { reportUndeliverable } from '../../src/errors/report.js';
import { NO_SINK, type Sink } from '../../src/stages/stage.js';
import { Abortable } from './from-callable.js';
import type { GenerateOptions, GeneratorEmitter } from './generate.js';
import { subscribeUsing, type Ending } from './using.js';

/** What the generator of {@link generateAsync} signals through, until its promise settles. */
export interface AsyncGeneratorEmitter<in T> extends GeneratorEmitter<T> {
  /** Aborts when the subscriber cancels. */
  readonly signal: AbortSignal;
}

type Generator<T, S> = (state: S, requested: number, emitter: AsyncGeneratorEmitter<T>) => S | PromiseLike<S>;

/**
 * Makes a stream by calling `generator` once for each page, never twice at once. A call gets the unmet demand, which
 * may be `Infinity`, emits any number of items, may end the stream, and resolves to the next state. `dispose` runs
 * after the last call has settled, and the terminal signal waits for it.
 *
 * ```text
 * generateAsync(…)   ---(abc)---(de|)
 * ```
 *
 * **Backpressure:** calls the generator only when there is demand that earlier pages have not met. The rest of a page
 * waits, up to 1,000,000 items.
 *
 * @example
 * ```ts
 * import { generateAsync } from 'rxflume';
 *
 * const fetchPage = async (page: number) => ({ rows: [`row ${page}`], last: page === 2 });
 *
 * generateAsync<string, number>(
 *   () => 1,
 *   async (page, _requested, emitter) => {
 *     const { rows, last } = await fetchPage(page);
 *     for (const row of rows) emitter.onNext(row);
 *     if (last) emitter.onComplete();
 *     return page + 1;
 *   },
 * ).subscribe(console.log);
 * // row 1
 * // row 2
 * ```
 */
export function generateAsync<T, S = unknown>(
  initialState: () => S | PromiseLike<S>,
  generator: Generator<T, S>,
  options?: GenerateOptions<S>,
): Flowable<T> {
  checkFunction('generateAsync', 'initialState', initialState);
  checkFunction('generateAsync', 'generator', generator);
  const { dispose } = checkOptions('generateAsync', options);
  checkOptionalFunction('generateAsync', 'dispose', dispose);
  return assemble<T>('generateAsync', (sink) => {
    const generating = new AsyncGeneratorSource(generator);
    const use = (state: S): Flowable<T> => new Flowable((inner) => generating.start(inner, state), undefined, '');
    const release = (state: S, { kind }: Ending): Promise<unknown> | undefined => {
      const disposing = generating.finish(state, dispose);
      if (kind !== 'cancel' || !generating.calling) return disposing;
      // A call that is running may never settle, and nobody may wait for that.
      return dispose && generating.settlesAtOnce().then((settled) => settled && disposing);
    };
    subscribeUsing(sink, 'generateAsync', initialState, use, release);
  });
}

/** Enough for a result to come up through several async functions. */
const SETTLING_MICROTASKS = 32;

export class AsyncGeneratorSource<T, S> implements Producer, AsyncGeneratorEmitter<T> {
  private readonly out = new Outlet<T>(NO_SINK, 'generateAsync', this);
  private readonly work = new Abortable();
  /** What the latest call returned. */
  private latest: { state: S } | undefined = undefined;
  calling = false;
  private onIdle: (() => void) | undefined = undefined;

  constructor(private readonly generator: Generator<T, S>) {}

  get signal(): AbortSignal {
    return this.work.signal;
  }

  start(sink: Sink<T>, state: S): void {
    this.latest = { state };
    this.out.downstream = sink;
    this.out.open();
  }

  /** Tells whether the running call only had to return, as after the item that brought about a cancel. */
  async settlesAtOnce(): Promise<boolean> {
    for (let i = 0; i < SETTLING_MICROTASKS && this.calling; i++) await undefined;
    return !this.calling;
  }

  /** Disposes of the last state, once no call is running. */
  finish(initial: S, dispose: GenerateOptions<S>['dispose']): Promise<unknown> | undefined {
    if (this.calling)
      return new Promise<void>((resolve) => (this.onIdle = resolve)).then(() => this.finish(initial, dispose));
    const { state } = this.latest ?? { state: initial };
    return dispose && new Promise((resolve) => resolve(dispose(state))).catch(reportUndeliverable);
  }

  onNext(value: T): void {
    if (this.calling) this.out.onNext(value);
    else if (!this.out.closed)
      this.onError(new ProtocolViolationError('generateAsync: an item came after its call had settled'));
  }

  onError(error: unknown): void {
    if (this.out.closed) reportUnlessAborted(error, this.signal);
    else this.out.onError(error);
  }

  onComplete(): void {
    this.out.onComplete();
  }

  onRequest(): void {
    if (!this.calling) void this.run();
  }

  stop(): void {
    if (this.out.done) this.work.cancel();
  }

  private async run(): Promise<void> {
    const { out, generator } = this;
    this.calling = true;
    try {
      while (out.credit > 0 && !out.closed)
        this.latest = { state: await generator(this.latest!.state, out.credit, this) };
    } catch (error) {
      this.onError(error);
    }
    this.calling = false;
    this.onIdle?.();
  }
}
