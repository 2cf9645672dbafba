import { checkFunction } from '../../src/errors/arguments.js';
import type { Cardinality, Sum } from '../../src/flowable/cardinality.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import type { Sink } from '../../src/stages/stage.js';
import { PacedOperator, pacedOperator } from './paced-operator.js';

/**
 * Emits a new seed for each subscriber, and then the running result of `accumulator`. The source is subscribed to
 * before the seed is emitted, so a hot one loses nothing.
 *
 * ```text
 * source                               -1--2--3-|
 * scanWith(() => 0, (a, x) => a + x)   01--3--6-|
 * ```
 *
 * **Backpressure:** the seed uses the first unit of demand, and the rest is passed on. No read-ahead.
 *
 * @example
 * ```ts
 * import { just, pipe, scanWith } from 'rxflume';
 *
 * pipe(just(1, 2), scanWith(() => 10, (total, x) => total + x)).subscribe(console.log);
 * // 10
 * // 11
 * // 13
 * ```
 */
export function scanWith<T, R>(
  makeSeed: () => R,
  accumulator: (result: R, value: T) => R,
): <C extends Cardinality>(source: Flowable<T, C>) => Flowable<R, Sum<C, 'one'>> {
  checkFunction('scanWith', 'makeSeed', makeSeed);
  checkFunction('scanWith', 'accumulator', accumulator);
  return pacedOperator<T, R>(
    'scanWith',
    (downstream) => new ScanWith(downstream as Sink<unknown>, makeSeed, accumulator as Accumulator),
  );
}

type Accumulator = (result: unknown, value: unknown) => unknown;

class ScanWith extends PacedOperator<unknown> {
  private result: unknown = undefined;
  private owed = 1;

  constructor(
    downstream: Sink<unknown>,
    private readonly makeSeed: () => unknown,
    private readonly accumulator: Accumulator,
  ) {
    super(downstream, 'scanWith');
  }

  override onNext(value: unknown): void {
    const { accumulator } = this;
    try {
      this.result = accumulator(this.result, value);
    } catch (error) {
      return this.reject(value, error);
    }
    this.out.onNext(this.result);
  }

  override onRequest(n: number): void {
    const rest = n - this.owed;
    this.owed = 0;
    if (rest > 0) this.upstream.request(rest);
  }

  protected override start(): void {
    const { makeSeed } = this;
    try {
      this.result = makeSeed();
    } catch (error) {
      return this.out.onError(error);
    }
    this.out.onNext(this.result);
  }
}
