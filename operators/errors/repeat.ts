import { checkCount } from '../../src/errors/arguments.js';
import { operator } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import type { Sink } from '../../src/stages/stage.js';
import { SerialPlan } from './serial-plan.js';
import type { RepeatingOperator } from './types.js';
import { checkPredicate } from '../transform/predicate.js';

/**
 * Runs the source `count` times in all, one run after another, or for ever. An error ends it.
 *
 * ```text
 * source      -a-b|
 * repeat(2)   -a-b-a-b|
 * ```
 *
 * **Backpressure:** passes demand on, and carries what is left to the next run. No read-ahead.
 *
 * @example
 * ```ts
 * import { just, pipe, repeat } from 'rxflume';
 *
 * pipe(just('again'), repeat(2)).subscribe(console.log);
 * // again
 * // again
 * ```
 */
export function repeat<T>(count = Infinity): RepeatingOperator<T> {
  checkCount('repeat', 'count', count);
  return repeating<T>('repeat', (runs) => runs === count);
}

/**
 * Runs the source, and runs it again each time it completes, until `isFinished` returns true.
 *
 * ```text
 * source                         -a|
 * repeatUntil(false, and true)   -a-a|
 * ```
 *
 * **Backpressure:** passes demand on, and carries what is left to the next run. No read-ahead.
 *
 * @example
 * ```ts
 * import { defer, just, pipe, repeatUntil } from 'rxflume';
 *
 * let page = 0;
 * pipe(defer(() => just(`page ${++page}`)), repeatUntil(() => page === 2)).subscribe(console.log);
 * // page 1
 * // page 2
 * ```
 */
export function repeatUntil<T>(isFinished: () => boolean): RepeatingOperator<T> {
  checkPredicate('repeatUntil', 'isFinished', isFinished);
  return repeating<T>('repeatUntil', (runs) => runs > 0 && isFinished());
}

function repeating<T>(name: string, isEnough: (runs: number) => boolean): RepeatingOperator<T> {
  return operator<T, T>(name, (source, downstream) => new Repeat(downstream, source, isEnough).open());
}

class Repeat<T> extends SerialPlan<T> {
  private runs = 0;

  constructor(
    downstream: Sink<T>,
    private readonly source: Flowable<T>,
    private readonly isEnough: (runs: number) => boolean,
  ) {
    super(downstream);
  }

  override paced(): boolean {
    return true;
  }

  protected start(): void {
    if (this.isEnough(this.runs++)) this.arbiter.complete();
    else this.run(this.source);
  }

  protected override completed(): void {
    this.start();
  }
}
