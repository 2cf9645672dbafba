import { reportUnlessAborted } from '../../src/disposables/abort.js';
import { checkBoolean, checkFunction, checkOptions, checkPositive } from '../../src/errors/arguments.js';
import { receiverOperator } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import { PushOperator } from '../../src/drains/push-operator.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import type { Sink } from '../../src/stages/stage.js';
import { SpscLinkedArrayQueue } from '../../src/queues/spsc-linked-array-queue.js';

/** The options of {@link mapAsync}. */
export interface MapAsyncOptions {
  /** How many calls run at once; 1 by default. */
  concurrency?: number | undefined;
  /** Whether results keep the order of the source, as they do by default, or go out as they come. */
  ordered?: boolean | undefined;
}

/** The second argument of the callback of {@link mapAsync}. */
export interface MapAsyncContext {
  /** Aborted if the stream is cancelled or fails before this call has succeeded. A getter: spreading misses it. */
  readonly signal: AbortSignal;
  /** The item's place in the source, from 0. */
  readonly index: number;
}

/**
 * Calls an async function for each item, up to `concurrency` at once, and emits the results. A cancel, a rejection or
 * an error of the source aborts the running calls at once; results that only waited for demand come before the error.
 *
 * ```text
 * source                           -a-b-c-----|
 * calls                             a-----A
 *                                     b-B
 *                                       c---C
 * mapAsync(f, { concurrency: 2 })  -------(AB)C|
 * ```
 *
 * **Backpressure:** reads `concurrency` items ahead: a result that waits for demand keeps its slot. One that waits
 * behind a slower item gives its slot up, until 16 × `concurrency` items are read but not emitted.
 *
 * @example
 * ```ts
 * import { just, mapAsync, pipe } from 'rxflume';
 * import { setTimeout as sleep } from 'node:timers/promises';
 *
 * pipe(just(30, 10), mapAsync((ms, { signal }) => sleep(ms, `${ms} ms`, { signal }), { concurrency: 2 })).subscribe(console.log);
 * // 30 ms
 * // 10 ms
 * ```
 */
export function mapAsync<T, R>(
  mapper: (value: T, context: MapAsyncContext) => R,
  options?: MapAsyncOptions,
): MappingOperator<T, Awaited<R>> {
  checkFunction('mapAsync', 'mapper', mapper);
  const { concurrency = 1, ordered = true } = checkOptions('mapAsync', options);
  checkPositive('mapAsync', 'concurrency', concurrency);
  checkBoolean('mapAsync', 'ordered', ordered);
  return receiverOperator<T, Awaited<R>>(
    'mapAsync',
    (downstream) => new MapAsync(downstream as Sink<unknown>, mapper, concurrency, ordered),
  );
}

/** The most items that are read but not emitted, for each unit of concurrency. */
const WINDOW = 16;

/** One call of the mapper, which sees it as its context. */
class Call implements MapAsyncContext {
  result: unknown = EMPTY;
  /** Made on first use, because it costs more than all the rest of a call. */
  controller: AbortController | undefined = undefined;
  private aborted = false;

  constructor(
    readonly index: number,
    /** Its place among the running calls. */
    public slot: number,
  ) {}

  get signal(): AbortSignal {
    this.controller ??= new AbortController();
    if (this.aborted) this.controller.abort();
    return this.controller.signal;
  }

  abort(): void {
    this.aborted = true;
    this.controller?.abort();
  }
}

class MapAsync<T> extends PushOperator<T, unknown> {
  private readonly running: Call[] = [];
  /** When ordered: the calls whose results have not gone to the outlet, oldest first. */
  private readonly line: SpscLinkedArrayQueue<Call> | undefined;
  /** Items that the source still owes. */
  private asked = 0;
  private index = 0;
  private sourceDone = false;

  constructor(
    downstream: Sink<unknown>,
    private readonly mapper: (value: T, context: MapAsyncContext) => unknown,
    private readonly concurrency: number,
    ordered: boolean,
  ) {
    super(downstream, 'mapAsync');
    this.line = ordered ? new SpscLinkedArrayQueue() : undefined;
  }

  onNext(value: T): void {
    const { mapper, running } = this;
    const call = new Call(this.index++, running.length);
    this.asked--;
    running.push(call);
    this.line?.offer(call);
    try {
      Promise.resolve(mapper(value, call)).then(
        (result) => this.resolved(call, result),
        (error: unknown) => this.rejected(call, error),
      );
    } catch (error) {
      this.rejected(call, error);
    }
  }

  override onComplete(): void {
    this.sourceDone = true;
    this.proceed();
  }

  onRequest(): void {
    this.proceed();
  }

  override stop(): void {
    super.stop();
    this.line?.clear();
    for (const call of this.running.splice(0)) call.abort();
  }

  protected override start(): void {
    this.proceed();
  }

  private resolved(call: Call, result: unknown): void {
    const { out, running, line } = this;
    if (out.closed) return;
    const moved = running.pop()!;
    if (moved !== call) running[(moved.slot = call.slot)] = moved;
    if (line === undefined) out.onNext(result);
    else {
      call.result = result;
      while (line.size > 0 && line.peek()!.result !== EMPTY) out.onNext(line.poll()!.result);
    }
    this.proceed();
  }

  private rejected(call: Call, error: unknown): void {
    if (this.out.closed) reportUnlessAborted(error, call.controller?.signal);
    else this.out.onError(error);
  }

  /** Fills the free slots, or completes. */
  private proceed(): void {
    const { concurrency, out } = this;
    const running = this.running.length;
    const unfinished = this.line === undefined ? running : this.line.size;
    if (this.sourceDone) return unfinished === 0 ? out.onComplete() : undefined;
    if (out.closed || this.asked === Infinity) return;
    const free =
      Math.min(concurrency - running, concurrency * WINDOW - unfinished) - this.asked + Math.min(out.credit, 0);
    if (free <= 0) return;
    this.asked += free;
    this.upstream.request(free);
  }
}
