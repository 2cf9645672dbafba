import { lossError, type Loss } from '../../schedulers/threads/spawn.js';
import { poolOption, type PoolOptions, type Threads } from '../../schedulers/threads/thread-pool.js';
import type { Channel, LateListener } from '../../schedulers/threads/thread.js';
import { checkOptions, checkPositive, invalidArgument } from '../../src/errors/arguments.js';
import { operator } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { inCurrentContext } from '../../src/protocol/context.js';
import { discarderOf, type Discard } from '../../src/stages/discard.js';
import { refuse } from '../../src/stages/sinks.js';
import type { Sink } from '../../src/stages/stage.js';
import { railOperator, type RailOperator } from '../rails/parallel-flowable.js';
import { Bridge } from './bridge.js';
import { cloneError, transferOption, type Transfer } from './transfer.js';
import type { Opening, Signal, Work } from './messages.js';
import { workOf, type Naming, type OptionsFor } from './work.js';

const NAME = 'runOnThreads';

/** The options of {@link runOnThreads}. */
export interface RunOnThreadsOptions<T = unknown, K = string> extends PoolOptions {
  /** The name of the operator in the module; `'default'` by default. */
  export?: K | undefined;
  /** When given, the export is called with these for each rail, and returns the operator. They are cloned. */
  args?: readonly unknown[] | undefined;
  /** The most items of a rail that are on their way to its thread, and the most on their way back; 256 by default. */
  prefetch?: number | undefined;
  /** Moves buffers rather than copying them, as for {@link mapOnThreads}. */
  transfer?: boolean | ((item: T) => readonly object[]) | undefined;
}

type AnyModule = Record<string, (source: Flowable<unknown>) => Flowable<unknown>>;
type AnyOperator = (source: never) => Flowable<unknown>;
type Names<M, Kind> = { [K in keyof M]: M[K] extends Kind ? K : never }[keyof M];
type ItemOf<O> = O extends (source: infer S) => unknown ? (S extends Flowable<infer T> ? T : unknown) : never;
type ResultOf<O> = O extends (source: never) => Flowable<infer R> ? R : never;

type AnyFactory = (...args: never) => AnyOperator;
type AnyFactories = Record<string, (...args: unknown[]) => AnyModule[string]>;
type ArgsOf<F> = F extends (...args: infer A) => unknown ? Readonly<A> : never;
type Made<F> = F extends (...args: never) => infer O ? O : never;

/**
 * Runs a module's operator on each rail, each rail in a thread, so that a rail can filter or reduce before anything is
 * sent back. Items are cloned, as by `structuredClone`; demand, cancel and errors cross too. Rails take the threads of
 * the pool in turn, and share them when there are more rails than threads.
 *
 * ```text
 * rail 1              -1---3-|
 * rail 2              ---2---|
 * runOnThreads(sum)   ---------(4|)
 *                     ---------(2|)
 * ```
 *
 * **Backpressure:** each rail has up to `prefetch` items on their way in each direction, besides what the operator holds.
 *
 * @typeParam M The module, as `typeof import('./work.js')`, from which the item, result and `args` types follow.
 * @typeParam K The name of the export, when it is not the default.
 * @param moduleUrl An absolute URL or path, usually `new URL('./work.js', import.meta.url)`.
 *
 * @example
 * ```ts
 * import { parallel, pipe, range, sequential } from 'rxflume';
 * import { runOnThreads } from 'rxflume/threads';
 *
 * pipe(
 *   range(1, 100),
 *   parallel({ rails: 2 }),
 *   runOnThreads(import.meta.resolve('rxflume'), { export: 'count', args: [] }),
 *   sequential(),
 * ).subscribe(console.log);
 * // 50
 * // 50
 * ```
 */
export function runOnThreads<M = AnyModule, K extends Names<M, AnyOperator> = 'default' & Names<M, AnyOperator>>(
  moduleUrl: URL | string,
  ...options: OptionsFor<K, RunOnThreadsOptions<ItemOf<M[K]>, K> & { args?: undefined }>
): RailOperator<ItemOf<M[K]>, ResultOf<M[K]>>;
export function runOnThreads<M = AnyFactories, K extends Names<M, AnyFactory> = 'default' & Names<M, AnyFactory>>(
  moduleUrl: URL | string,
  options: RunOnThreadsOptions<ItemOf<Made<M[K]>>, K> & Naming<K> & { args: ArgsOf<M[K]> },
): RailOperator<ItemOf<Made<M[K]>>, ResultOf<Made<M[K]>>>;
export function runOnThreads(moduleUrl: URL | string, options?: RunOnThreadsOptions<never, unknown>): unknown {
  const given = checkOptions(NAME, options);
  const { args, prefetch = 256 } = given;
  if (args !== undefined && !Array.isArray(args)) throw invalidArgument(NAME, 'args', 'an array', args);
  checkPositive(NAME, 'prefetch', prefetch);
  const transfer = transferOption(NAME, given.transfer);
  const config = { work: workOf(NAME, moduleUrl, given.export, transfer !== undefined), args, prefetch, transfer };
  const threads = poolOption(NAME, given.pool);
  const cross = operator<unknown, unknown>(NAME, (rail, downstream) => {
    let crossing: Crossing;
    try {
      crossing = new Crossing(downstream, threads(), config);
    } catch (error) {
      return refuse(downstream, error);
    }
    crossing.start(rail, downstream);
  });
  return railOperator(NAME, cross);
}

interface CrossingConfig {
  readonly work: Work;
  readonly args: readonly unknown[] | undefined;
  readonly prefetch: number;
  readonly transfer: Transfer | undefined;
}

/** The calling thread's side of one rail. */
class Crossing {
  private readonly channel: Channel<Opening | Signal>;
  private readonly bridge: Bridge;
  private readonly late: LateListener<Signal> | undefined;

  constructor(downstream: Sink<never>, threads: Threads, { work, args, prefetch, transfer }: CrossingConfig) {
    const discard = discarderOf(downstream);
    // A thread's messages come in the async context of whoever started it.
    this.channel = threads.threadAt(NAME, threads.nextSlot()).open({
      receive: inCurrentContext((signal: Signal) => this.receive(signal)),
      lose: inCurrentContext((loss: Loss) => this.lose(loss)),
    });
    this.late = discard && discarding(inCurrentContext(discard));
    this.bridge = new Bridge(downstream, this.channel, prefetch, transfer, false);
    try {
      this.channel.send(['run', work, args, prefetch, discard !== undefined]);
    } catch (cause) {
      this.close();
      throw cloneError(NAME, 'args', cause);
    }
  }

  start(rail: Flowable<unknown>, downstream: Sink<unknown>): void {
    const { inbound, outbound } = this.bridge;
    inbound.readsFrom = outbound.sink;
    inbound.attach(downstream, () => this.close());
    if (!outbound.sink.done) rail.attach(outbound.sink);
  }

  private receive(signal: Signal): void {
    // A rail whose operator has ended is dealt nothing more, though its last results may still wait for demand.
    if (signal[0] === 'complete' || signal[0] === 'error' || signal[0] === 'same error') this.close();
    this.bridge.receive(signal);
  }

  private lose(loss: Loss): void {
    this.close();
    this.bridge.inbound.end(lossError(NAME, loss));
  }

  private close(): void {
    this.channel.close(this.late);
    this.bridge.outbound.cancel();
  }
}

/** Gives up whatever a thread still sends for a rail that has ended. */
function discarding(discard: Discard): LateListener<Signal> {
  return {
    receive(signal): void {
      if (signal[0] === 'discarded') discard(signal[1]);
      else if (signal[0] === 'items') for (const item of signal[1]) discard(item);
    },
    end(): void {},
  };
}
