import { ASYNC_DISPOSE } from '../../src/disposables/disposable.js';
import { checkOptions, invalidArgument } from '../../src/errors/arguments.js';
import { coreCount } from '../cores.js';
import { lossBy, lossError, type Loss } from './spawn.js';
import { Thread } from './thread.js';

/** The options of {@link ThreadPool}. */
export interface ThreadPoolOptions {
  /** How many threads; one for each core by default. */
  size?: number | undefined;
  /** On Node, the most megabytes of heap that a thread may use. Past it, its flows fail and it is replaced. */
  maxHeapMb?: number | undefined;
}

/** The option of operators that use threads. */
export interface PoolOptions {
  /** The threads to use; those of {@link computation} by default. */
  pool?: ThreadPool | undefined;
}

/** Registered, so that another copy of the package can use a pool. */
const THREADS = /* @__PURE__ */ Symbol.for('rxflume.threads');

const SHUT_DOWN: Loss = { reason: 'the pool was shut down', code: 'ERR_POOL_SHUT_DOWN' };

/**
 * A fixed number of worker threads, which any number of flows can share. Each starts when it is first needed, and one
 * that dies is replaced. An idle thread does not keep the process alive, so a pool need not be shut down.
 *
 * @example
 * ```ts
 * import { just, pipe, toPromise } from 'rxflume';
 * import { mapOnThreads, ThreadPool } from 'rxflume/threads';
 *
 * const pool = new ThreadPool({ size: 2 });
 * const work = 'data:text/javascript,export default (x) => x * x';
 * console.log(await pipe(just(12), mapOnThreads(work, { pool }), toPromise())); // 144
 * await pool.shutdown();
 * ```
 */
export class ThreadPool {
  /** How many threads it runs at most. */
  readonly size: number;
  /** The same as `shutdown`, for `await using` declarations. */
  declare [Symbol.asyncDispose]: () => Promise<void>;

  constructor(options?: ThreadPoolOptions) {
    const { size = coreCount(), maxHeapMb } = checkOptions('ThreadPool', options);
    this.size = checkSize('size', size);
    if (maxHeapMb !== undefined) checkSize('maxHeapMb', maxHeapMb);
    Object.defineProperty(this, THREADS, { value: new Threads(size, maxHeapMb) });
  }

  /**
   * Ends every thread at once, even one that is stuck, and resolves when they are gone. Flows that are using them, or
   * that need them later, fail with the code `ERR_POOL_SHUT_DOWN`.
   */
  shutdown(): Promise<void> {
    return threadsOf(this)!.shutdown();
  }

  /** @internal */
  static {
    this.prototype[ASYNC_DISPOSE] = this.prototype.shutdown;
  }
}

let shared: ThreadPool | undefined;

/**
 * The pool that operators use by default: a thread for each core, started on first use. Once it is shut down, the next
 * call makes a new one.
 *
 * @example
 * ```ts
 * import { computation } from 'rxflume/threads';
 *
 * console.log(computation() === computation()); // true
 * ```
 */
export function computation(): ThreadPool {
  if (!shared || threadsOf(shared)!.stopping) shared = new ThreadPool();
  return shared;
}

/** Checks the `pool` option. Call the result for each subscription, because the shared pool can be replaced. */
export function poolOption(operator: string, pool: ThreadPool | undefined): () => Threads {
  if (pool !== undefined && !threadsOf(pool)) throw invalidArgument(operator, 'pool', 'a ThreadPool', pool);
  return () => threadsOf(pool ?? computation())!;
}

function threadsOf(pool: ThreadPool): Threads | undefined {
  return (pool as { [THREADS]?: Threads } | null)?.[THREADS];
}

function checkSize(name: string, value: number): number {
  if (Number.isInteger(value) && value > 0) return value;
  throw invalidArgument('ThreadPool', name, 'a positive integer', value, RangeError);
}

/** A pool, as operators see it. */
export class Threads {
  stopping: Promise<void> | undefined = undefined;
  private readonly slots: Thread[] = [];
  private turn = 0;

  constructor(
    readonly size: number,
    private readonly maxHeapMb: number | undefined,
  ) {}

  /** Hands out the slots in turn. */
  nextSlot(): number {
    const slot = this.turn;
    this.turn = (slot + 1) % this.size;
    return slot;
  }

  /** The thread in a slot, started if need be. What it throws names the operator. */
  threadAt(operator: string, slot: number): Thread {
    if (this.stopping) throw lossError(operator, SHUT_DOWN);
    const thread = this.slots[slot];
    try {
      return thread && !thread.lost ? thread : (this.slots[slot] = new Thread(this.maxHeapMb));
    } catch (error) {
      throw lossError(operator, lossBy(error, 'a thread could not start', 'ERR_THREAD_START'));
    }
  }

  shutdown(): Promise<void> {
    // Deferred, so that flows do not fail inside the caller, and none that retries finds the pool still open.
    return (this.stopping ??= Promise.resolve().then(async () => {
      await Promise.all(this.slots.splice(0).map((thread) => thread.lose(SHUT_DOWN)));
    }));
  }
}
