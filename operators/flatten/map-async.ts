import { reportUnlessAborted } from '../../src/disposables/abort.js';
import {
  checkBoolean,
  checkFunction,
  checkOptionalFunction,
  checkOptions,
  checkPositive,
  invalidArgument,
} from '../../src/errors/arguments.js';
import { reportUndeliverable } from '../../src/errors/report.js';
import { receiverOperator, type Untyped } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import { PushOperator } from '../../src/drains/push-operator.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import { discarderOf, type Discard } from '../../src/stages/discard.js';
import { IDLE, type Sink } from '../../src/stages/stage.js';
import { SpscLinkedArrayQueue } from '../../src/queues/spsc-linked-array-queue.js';
import { isAsync } from '../transform/predicate.js';
import { newAborter, type Aborter } from './quick-abort.js';

/** The options of {@link mapAsync} and {@link filterAsync}. */
export interface MapAsyncOptions<T = unknown> {
  /** How many calls run at once: 1 by default, or 128 with a `key`. */
  concurrency?: number | undefined;
  /** Whether results keep the order of the source, as they do by default, or go out as they come. */
  ordered?: boolean | undefined;
  /** Items with the same key, as a `Map` compares keys, run one at a time and in order. */
  key?: ((value: T) => unknown) | undefined;
  /**
   * Makes a failure start no more calls, and wait for the running ones in place of aborting them. Their results come
   * before the error; when `ordered`, only up to the first item that has none. Further errors are undeliverable.
   */
  settle?: boolean | undefined;
}

/** The second argument of the callback of {@link mapAsync} and {@link filterAsync}. */
export interface MapAsyncContext {
  /**
   * Aborted if the stream is cancelled or fails before this call has succeeded; with `settle`, the failure of another
   * call does not abort it. A getter: spreading misses it.
   */
  readonly signal: AbortSignal;
  /** The item's place in the source, from 0. */
  readonly index: number;
}

/**
 * Calls an async function for each item, up to `concurrency` at once, and emits the results. A cancel, a rejection or
 * an error of the source aborts the running calls at once; results that only waited for demand come before the error.
 *
 * For each item that is not delivered, {@link doOnDiscard} gets one value: the result if its call succeeds, however
 * late, and otherwise the item itself, once no call is using it.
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
 * behind a slower item gives its slot up, as does an item that waits for its `key`, until 16 × `concurrency` items are
 * read but not emitted.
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
  options?: MapAsyncOptions<NoInfer<T>>,
): MappingOperator<T, Awaited<R>> {
  checkFunction('mapAsync', 'mapper', mapper);
  return asyncCalls('mapAsync', mapper, options, (_, result) => result);
}

/** The result of an item that is to be left out. */
export const SKIPPED = /* @__PURE__ */ Symbol('skipped');

interface Settings<T> {
  readonly name: string;
  readonly callback: (value: T, context: MapAsyncContext) => unknown;
  readonly resultOf: (value: T, resolution: unknown) => unknown;
  readonly concurrency: number;
  readonly ordered: boolean;
  readonly key: ((value: T) => unknown) | undefined;
  readonly settle: boolean;
}

/** The operator that calls `callback` for each item, and emits what `resultOf` makes of the item and the answer. */
export function asyncCalls<T>(
  name: string,
  callback: Settings<T>['callback'],
  options: MapAsyncOptions<T> | undefined,
  resultOf: Settings<T>['resultOf'],
): Untyped<T> {
  const {
    key,
    concurrency = key ? KEYED_CONCURRENCY : 1,
    ordered = true,
    settle = false,
  } = checkOptions(name, options);
  checkOptionalFunction(name, 'key', key);
  // No two promises are the same key.
  if (isAsync(key)) throw invalidArgument(name, 'key', 'synchronous', key);
  checkPositive(name, 'concurrency', concurrency);
  checkBoolean(name, 'ordered', ordered);
  checkBoolean(name, 'settle', settle);
  const settings = { name, callback, resultOf, concurrency, ordered, key, settle };
  return receiverOperator<T, never>(name, (downstream) => new MapAsync(downstream as Sink<unknown>, settings));
}

/** As in `flatMap`. One call at a time would make `key` do nothing. */
const KEYED_CONCURRENCY = 128;
/** The most items that are read but not emitted, for each unit of concurrency. */
const WINDOW = 16;

/** One call of the callback, which sees it as its context. */
class Call<T> implements MapAsyncContext {
  result: unknown = EMPTY;
  /** Its place among the running calls. */
  slot = 0;
  /** The call with the same key that waits for this one. */
  successor: Call<T> | undefined = undefined;
  /** Made on first use. */
  aborter: Aborter | undefined = undefined;
  private aborted = false;

  constructor(
    readonly index: number,
    /** The item, until the call has succeeded. */
    public value: T | undefined,
    readonly key: unknown,
  ) {}

  get signal(): AbortSignal {
    if (this.aborter === undefined) {
      this.aborter = newAborter();
      if (this.aborted) this.aborter.abort();
    }
    return this.aborter.signal;
  }

  abort(): void {
    this.aborted = true;
    this.aborter?.abort();
  }
}

export class MapAsync<T> extends PushOperator<T, unknown> {
  private readonly running: Call<T>[] = [];
  /** When ordered: the calls whose results have not gone to the outlet, oldest first. */
  private readonly line: SpscLinkedArrayQueue<Call<T>> | undefined;
  /** The newest call of each key that has one running. */
  private readonly newest: Map<unknown, Call<T>> | undefined;
  /** Items that wait for their key. */
  private waiting = 0;
  /** Items that the source still owes. */
  private asked = 0;
  private index = 0;
  private sourceDone = false;
  /** No more calls start. */
  private halted = false;
  /** With `settle`: the error that waits for the running calls. */
  private failure: unknown = EMPTY;
  /** Found on halting, since calls may end long after the downstream has gone. */
  private discard: Discard | undefined = undefined;

  constructor(
    downstream: Sink<unknown>,
    private readonly settings: Settings<T>,
  ) {
    super(downstream, settings.name);
    this.line = settings.ordered ? new SpscLinkedArrayQueue() : undefined;
    this.newest = settings.key ? new Map() : undefined;
  }

  onNext(value: T): void {
    const key = this.keyOf(value);
    if (this.halted) return this.discard?.(value);
    const call = new Call(this.index++, value, key);
    const previous = this.newest?.get(key);
    this.asked--;
    this.line?.offer(call);
    this.newest?.set(key, call);
    if (previous) {
      previous.successor = call;
      this.waiting++;
      this.proceed();
    } else {
      call.slot = this.running.push(call) - 1;
      this.run(call);
    }
  }

  override onError(error: unknown): void {
    if (!this.settings.settle || this.out.closed) return this.out.onError(error);
    if (this.halted) return reportUndeliverable(error);
    this.failure = error;
    this.halt();
    this.proceed();
  }

  override onComplete(): void {
    this.sourceDone = true;
    this.proceed();
  }

  onRequest(): void {
    this.proceed();
  }

  override stop(): void {
    const { line } = this;
    this.halt();
    // A call that never settles holds this operator.
    this.upstream = IDLE;
    for (const call of this.running.splice(0)) call.abort();
    while (line?.size) this.discardResult(line.poll()!.result);
    if (this.failure !== EMPTY) reportUndeliverable(this.takeFailure());
  }

  protected override start(): void {
    this.proceed();
  }

  private keyOf(value: T): unknown {
    const { key } = this.settings;
    try {
      return key?.(value);
    } catch (error) {
      return this.onError(error);
    }
  }

  private run(call: Call<T>): void {
    const { callback } = this.settings;
    try {
      Promise.resolve(callback(call.value as T, call)).then(
        (resolution) => this.resolved(call, resolution),
        (error: unknown) => this.rejected(call, error),
      );
    } catch (error) {
      this.rejected(call, error);
    }
  }

  private resolved(call: Call<T>, resolution: unknown): void {
    const { out, line } = this;
    const result = this.settings.resultOf(call.value as T, resolution);
    call.value = undefined;
    if (out.closed) return this.discardResult(result);
    // The successor has the slot before anything is emitted, so that a request from in there cannot fill it.
    const successor = this.vacate(call);
    if (line === undefined) this.emit(result);
    else {
      call.result = result;
      while (this.hasResultDue()) this.emit(line.poll()!.result);
    }
    if (successor && this.halted) this.giveUp(successor);
    else if (successor) this.run(successor);
    this.proceed();
  }

  private rejected(call: Call<T>, error: unknown): void {
    if (this.out.closed) reportUnlessAborted(error, call.aborter?.signal);
    else this.onError(error);
    this.giveUp(call);
    this.proceed();
  }

  /** Hands a call's slot to its successor, which it returns, or frees the slot and forgets the key. */
  private vacate(call: Call<T>): Call<T> | undefined {
    const { running } = this;
    const { successor, slot } = call;
    const moved = successor ?? running.pop()!;
    if (moved !== call) {
      moved.slot = slot;
      running[slot] = moved;
    }
    call.successor = undefined;
    if (successor) this.waiting--;
    else this.newest?.delete(call.key);
    return successor;
  }

  private hasResultDue(): boolean {
    const { line } = this;
    return line !== undefined && line.size > 0 && line.peek()!.result !== EMPTY;
  }

  private emit(result: unknown): void {
    if (result !== SKIPPED) this.out.onNext(result);
  }

  /** Fills the free slots, or ends. */
  private proceed(): void {
    const { out } = this;
    const { concurrency } = this.settings;
    const running = this.running.length;
    if (out.closed) return;
    if (this.halted) return running === 0 && !this.hasResultDue() ? out.onError(this.takeFailure()) : undefined;
    const unfinished = this.line === undefined ? running + this.waiting : this.line.size;
    if (this.sourceDone) return unfinished === 0 ? out.onComplete() : undefined;
    if (this.asked === Infinity) return;
    const free =
      Math.min(concurrency - running, concurrency * WINDOW - unfinished) - this.asked + Math.min(out.credit, 0);
    if (free <= 0) return;
    this.asked += free;
    this.upstream.request(free);
  }

  /** Stops reading, and gives up the items that wait for their key. */
  private halt(): void {
    if (this.halted) return;
    this.halted = true;
    this.discard = discarderOf(this.out.downstream);
    const unstarted: unknown[] = [];
    for (const call of this.running) {
      for (let next = call.successor; next; next = next.successor) unstarted.push(next.value);
      call.successor = undefined;
    }
    this.newest?.clear();
    this.upstream.cancel();
    for (const value of unstarted) this.discard?.(value);
  }

  /** After halting: ends a call that has a slot, and will have no result. */
  private giveUp(call: Call<T>): void {
    if (!this.out.closed) {
      this.vacate(call);
      call.abort();
    }
    this.discard?.(call.value);
  }

  private discardResult(result: unknown): void {
    if (result !== EMPTY && result !== SKIPPED) this.discard?.(result);
  }

  private takeFailure(): unknown {
    const { failure } = this;
    this.failure = EMPTY;
    return failure;
  }
}
