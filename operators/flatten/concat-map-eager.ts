import { operator } from '../../src/flowable/assembly.js';
import { DelayedErrors } from '../../src/errors/delayed-errors.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { Inlet } from '../../src/fusion/inlet.js';
import { PullDrain, type PullSource } from '../../src/drains/pull-drain.js';
import { reportUndeliverable } from '../../src/errors/report.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import { behavior, Stage, type Sink } from '../../src/stages/stage.js';
import { SpscLinkedArrayQueue } from '../../src/queues/spsc-linked-array-queue.js';
import { discard } from '../../src/stages/discard.js';
import { innerOf, type InnerInput } from '../sources/input.js';
import { mergeConfig, type FlatMapOptions } from './flat-map.js';
import type { MergeConfig } from './merge-drain.js';
import type { FlatteningOperator, InnerMapper } from './types.js';

/**
 * Runs a stream for each item, several at once, and emits their items in the order of the source: all of the first
 * stream, then all of the second. An error cancels the rest and goes ahead of items that wait for their turn or for
 * demand, unless `delayErrors` is set.
 *
 * ```text
 * source                         -a-b------|
 * concatMapEager(x => x---x|)    -a---abb--|
 * ```
 *
 * **Backpressure:** reads up to `concurrency` items from the source, and `prefetch` ahead from each inner stream. A
 * stream keeps its slot until its last item is emitted.
 *
 * @param options The options, or just the concurrency.
 *
 * @example
 * ```ts
 * import { concatMapEager, just, map, pipe, timer } from 'rxflume';
 *
 * pipe(just(30, 10), concatMapEager((ms) => pipe(timer(ms), map(() => ms)))).subscribe(console.log);
 * // 30
 * // 10
 * ```
 */
export function concatMapEager<T, I extends InnerInput>(
  mapper: (value: T, index: number) => I,
  options?: number | FlatMapOptions,
): FlatteningOperator<T, I> {
  const config = mergeConfig('concatMapEager', mapper as InnerMapper, options);
  return operator<T, never>('concatMapEager', (source, downstream) => attachEager(source, downstream, config));
}

export function attachEager(source: Flowable<unknown>, downstream: Sink<never>, config: MergeConfig): void {
  source.attach(new ConcatEager(downstream as Sink<unknown>, config).outer);
}

export class ConcatEager implements PullSource<unknown> {
  readonly outer: Stage<ConcatEager>;
  readonly puller: PullDrain<unknown>;
  /** The inner streams in order. Only the first is read. */
  private readonly line = new SpscLinkedArrayQueue<Inlet<unknown>>();
  private readonly errors: DelayedErrors;
  private readonly wake = (): void => this.puller.drain();
  /** The first stream has failed. Its error follows those of its items that there is demand for. */
  private failing = false;

  constructor(
    downstream: Sink<unknown>,
    readonly config: MergeConfig,
  ) {
    this.outer = new Stage(downstream, starting, this as ConcatEager);
    this.puller = new PullDrain(downstream, this);
    this.errors = new DelayedErrors(config.name);
  }

  run(source: Flowable<unknown>): void {
    const owner = {
      wake: this.wake,
      inletError: (error: unknown) => this.noteError(error, inlet === this.line.peek()),
    };
    const inlet: Inlet<unknown> = new Inlet(this.puller.downstream, owner, this.config.prefetch);
    this.line.offer(inlet);
    inlet.connect(source);
  }

  noteError(error: unknown, ofFirst: boolean): void {
    if (this.failing || this.puller.done) return reportUndeliverable(error);
    if (!this.config.delayErrors) {
      if (!ofFirst) return this.puller.fail(error);
      this.failing = true;
      this.outer.cancel();
    }
    this.errors.add(error);
  }

  pull(): unknown {
    do {
      const first = this.line.peek();
      const value = first === undefined ? EMPTY : first.poll();
      if (value !== EMPTY) return value;
    } while (this.retireFirst() && this.puller.canEmit());
    return EMPTY;
  }

  liveSource(): string | undefined {
    const { outer, config } = this;
    // Emitting ahead frees a place, which would read a source that can wait.
    if (!outer.done && config.concurrency !== Infinity && outer.liveSource() === undefined) return undefined;
    return this.line.peek()?.liveSource();
  }

  settle(): void {
    // The next stream may be live, and so need no demand.
    if (this.retireFirst()) this.puller.drain();
    else if (this.failing || (this.outer.done && this.line.isEmpty())) this.puller.end(this.errors.take());
  }

  release(): void {
    this.outer.cancel();
    while (!this.line.isEmpty()) this.line.poll()!.cancel();
    this.errors.abandon();
  }

  private retireFirst(): boolean {
    if (this.failing || !this.line.peek()?.finished) return false;
    this.line.poll();
    if (!this.outer.done && this.config.concurrency !== Infinity) this.outer.request(1);
    return true;
  }
}

const starting = /* @__PURE__ */ behavior<ConcatEager, unknown>({
  start(stage): void {
    stage.arg.puller.open();
    stage.request(stage.arg.config.concurrency);
  },
  onNext(value): void {
    if (this.done) return;
    const { name, mapper } = this.arg.config;
    try {
      const source = innerOf(name, mapper(value, this.index++));
      if (!this.done) this.arg.run(source);
    } catch (error) {
      discard(this, value);
      this.upstream.cancel();
      this.onError(error);
    }
  },
  error({ arg: pullSource }, error): void {
    pullSource.noteError(error, false);
    pullSource.puller.drain();
  },
  complete: (stage) => stage.arg.puller.drain(),
});
