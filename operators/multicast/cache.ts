import { schedulerOption } from '../../schedulers/option.js';
import { checkDuration, checkOptions } from '../../src/errors/arguments.js';
import { operator } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import type { Sink } from '../../src/stages/stage.js';
import { ReplayBuffer } from '../../src/subjects/replay-buffer.js';
import { ReplayMulticaster } from '../../src/subjects/replay-multicaster.js';
import type { Scheduler, SchedulerOptions } from '../../src/time/scheduler.js';
import { doOnEach } from '../effects/do-on-signal.js';
import { Connection } from './connection.js';

/** The options of {@link cache}. */
export interface CacheOptions extends SchedulerOptions {
  /**
   * How many milliseconds a run stays fresh after it has completed. With it, a failure is not kept. 0 shares only a run
   * that is under way, and `Infinity` keeps the first that succeeds.
   */
  maxAge?: number | undefined;
}

/**
 * Runs the source once, from the first subscription to its end, and replays all of it to every subscriber, an error
 * too. Cancelling does not stop the source; for that, use {@link shareReplay}.
 *
 * With `maxAge`, the first subscriber after a failure, or after the result has gone stale, runs the source again. No timer
 * is set, so a stale result stays in memory until then.
 *
 * ```text
 * source   -a-b-|
 * first    -a-b-|
 * late             (ab|)
 * ```
 *
 * **Backpressure:** asks the source for everything, and keeps it all. Each subscriber reads at its own pace.
 *
 * @example
 * ```ts
 * import { cache, fromCallable, pipe } from 'rxflume';
 *
 * let calls = 0;
 * const once = pipe(fromCallable(() => ++calls), cache());
 * once.subscribe(console.log); // 1
 * once.subscribe(console.log); // 1
 * ```
 */
export function cache<T>(options?: CacheOptions): MappingOperator<T> {
  const { maxAge } = checkOptions('cache', options);
  if (maxAge !== undefined) checkDuration('cache', 'maxAge', maxAge);
  const scheduler = schedulerOption('cache', options);
  return (input) => {
    let load: Load<T> | undefined;
    return operator<T, T>('cache', (source, downstream) => {
      if (load === undefined || load.isStale()) load = new Load(source, maxAge, scheduler());
      load.attach(downstream);
    })(input);
  };
}

/** One run of the source, and its record. */
class Load<T> {
  private readonly multicaster = new ReplayMulticaster<T>(
    'cache',
    new ReplayBuffer(Infinity, Infinity, undefined),
    'everything',
  );
  private readonly connection = new Connection(this.multicaster);
  private readonly source: Flowable<T>;
  private staleAt = Infinity;

  constructor(
    source: Flowable<T>,
    maxAge: number | undefined,
    private readonly scheduler: Scheduler,
  ) {
    // The end is noted before subscribers hear of it, so that one who retries at once starts a new load.
    this.source =
      maxAge === undefined
        ? source
        : source.pipe(
            doOnEach({
              error: () => (this.staleAt = -Infinity),
              complete: () => (this.staleAt = scheduler.now() + maxAge),
            }),
          );
  }

  isStale(): boolean {
    return this.scheduler.now() >= this.staleAt;
  }

  attach(downstream: Sink<T>): void {
    this.multicaster.attach(downstream);
    this.connection.start(this.source);
  }
}
