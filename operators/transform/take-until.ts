import { receiverOperator } from '../../src/core/assembly.js';
import type { FilteringOperator } from '../../src/core/cardinality.js';
import type { Flowable } from '../../src/core/flowable.js';
import { Relay } from '../../src/core/relay.js';
import { listen } from '../../src/core/sinks.js';
import type { Sink } from '../../src/core/stage.js';
import { inputOf, type Input } from '../sources/input.js';

/**
 * Emits items until `notifier` emits or completes, then cancels the source and completes.
 *
 * ```text
 * source         -a--b--c--d-|
 * n              ------x
 * takeUntil(n)   -a--b-|
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead.
 *
 * @example
 * ```ts
 * import { concat, never, pipe, takeUntil, timer } from 'rxflume';
 *
 * pipe(concat(['a'], never()), takeUntil(timer(10))).subscribe({ next: console.log, complete: () => console.log('done') });
 * // a
 * // done
 * ```
 */
export function takeUntil<T>(notifier: Input): FilteringOperator<T> {
  const stopper = inputOf('takeUntil', notifier, 'notifier');
  return receiverOperator<T, T>('takeUntil', (downstream) => new TakeUntil(downstream, stopper));
}

class TakeUntil<T> extends Relay<T, T> {
  private readonly watch = listen(
    () => this.out.onComplete(),
    (error) => this.out.onError(error),
    () => this.out.onComplete(),
  );

  constructor(
    downstream: Sink<T>,
    private readonly notifier: Flowable<unknown>,
  ) {
    super(downstream, 'takeUntil');
  }

  onNext(value: T): void {
    this.out.onNext(value);
  }

  onRequest(n: number): void {
    this.upstream.request(n);
  }

  override stop(): void {
    super.stop();
    this.watch.cancel();
  }

  protected override start(): void {
    this.notifier.attach(this.watch);
  }
}
