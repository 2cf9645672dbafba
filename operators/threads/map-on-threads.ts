import { poolOption, type PoolOptions } from '../../schedulers/threads/thread-pool.js';
import { checkBoolean, checkOptions, checkPositive } from '../../src/errors/arguments.js';
import { receiverOperator } from '../../src/flowable/assembly.js';
import type { FilteringOperator, MappingOperator } from '../../src/flowable/cardinality.js';
import { failurePolicy, type FailureHandler } from '../errors/failure-handler.js';
import { transferOption } from './transfer.js';
import { Dispatcher } from './dispatcher.js';
import { workOf, type OptionsFor } from './work.js';

/** The options of {@link mapOnThreads}. */
export interface MapOnThreadsOptions<T = unknown, K = string> extends PoolOptions {
  /** The name of the function in the module; `'default'` by default. */
  export?: K | undefined;
  /** False emits each result as soon as it is ready; true, the default, keeps the order of the source. */
  ordered?: boolean | undefined;
  /**
   * Moves buffers rather than copying them, which leaves the sender's empty. `true` moves those that are an item or
   * result, or one of its own properties. A function lists what each item moves; results then move as for `true`.
   */
  transfer?: boolean | ((item: T) => readonly object[]) | undefined;
  /** What to do when the function throws or rejects, as for `mapTry`; `'error'` by default. It runs on this thread. */
  onFailure?: FailureHandler | undefined;
  /** The most items that are read and not yet emitted; 1,024 for each thread by default. */
  prefetch?: number | undefined;
}

type AnyModule = Record<string, (item: unknown) => unknown>;
type FunctionNames<M> = { [K in keyof M]: M[K] extends (item: never) => unknown ? K : never }[keyof M];
type ItemOf<F> = F extends (item: infer T) => unknown ? T : never;
type ResultOf<F> = F extends (item: never) => infer R ? Awaited<R> : never;
type Default<M> = 'default' & FunctionNames<M>;

/**
 * Maps each item with a module's function, plain or async, on the threads of a pool. Items and results are cloned, as
 * by `structuredClone`. Each thread works on one item of the flow at a time. A failure comes after the results of the
 * items before it.
 *
 * ```text
 * source              -1-2-3-|
 * mapOnThreads(url)   -----A-B-C|
 * ```
 *
 * **Backpressure:** reads 16 items ahead for each thread, and up to `prefetch` when items prove quick enough to batch.
 *
 * @typeParam M The module, as `typeof import('./work.js')`, from which the item and result types follow.
 * @typeParam K The name of the export, when it is not the default.
 * @param moduleUrl An absolute URL or path, usually `new URL('./work.js', import.meta.url)`.
 *
 * @example
 * ```ts
 * import { just, pipe } from 'rxflume';
 * import { mapOnThreads } from 'rxflume/threads';
 *
 * pipe(
 *   just('a/one.txt', 'b/two.txt'),
 *   mapOnThreads<typeof import('node:path'), 'basename'>('node:path', { export: 'basename' }),
 * ).subscribe(console.log);
 * // one.txt
 * // two.txt
 * ```
 */
export function mapOnThreads<M = AnyModule, K extends FunctionNames<M> = Default<M>>(
  moduleUrl: URL | string,
  ...options: OptionsFor<
    K,
    MapOnThreadsOptions<ItemOf<M[K]>, K> & { onFailure?: FailureHandler<'error' | 'retry'> | undefined }
  >
): MappingOperator<ItemOf<M[K]>, ResultOf<M[K]>>;
export function mapOnThreads<M = AnyModule, K extends FunctionNames<M> = Default<M>>(
  moduleUrl: URL | string,
  ...options: OptionsFor<K, MapOnThreadsOptions<ItemOf<M[K]>, K>>
): FilteringOperator<ItemOf<M[K]>, ResultOf<M[K]>>;
export function mapOnThreads(moduleUrl: URL | string, options?: MapOnThreadsOptions): MappingOperator<unknown> {
  const name = 'mapOnThreads';
  const given = checkOptions(name, options);
  const { ordered = true, onFailure = 'error', prefetch } = given;
  const transfer = transferOption(name, given.transfer);
  const config = {
    work: workOf(name, moduleUrl, given.export, transfer !== undefined),
    ordered: checkBoolean(name, 'ordered', ordered),
    prefetch: prefetch === undefined ? prefetch : checkPositive(name, 'prefetch', prefetch),
    decide: failurePolicy(name, 'onFailure', onFailure),
    transfer,
  };
  const threads = poolOption(name, given.pool);
  return receiverOperator(name, (downstream) => new Dispatcher(downstream, threads(), config));
}
