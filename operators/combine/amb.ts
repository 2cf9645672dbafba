import { checkSource } from '../../src/flowable/assembly.js';
import type { Cardinality } from '../../src/flowable/cardinality.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { Outlet, type Producer } from '../../src/drains/outlet.js';
import { reportUndeliverable } from '../../src/errors/report.js';
import { discard } from '../../src/stages/discard.js';
import { behavior, Stage, type Sink } from '../../src/stages/stage.js';
import { inputOf, type CardinalityOf, type Input, type ValueOf } from '../sources/input.js';
import { assembleJoined, inputsOf } from './inputs.js';
import type { OneOf } from './types.js';

/**
 * Follows the first input to emit, complete or fail, and cancels the others. Inputs are subscribed in order, so those
 * after one that signals at once never start. With no inputs it completes.
 *
 * ```text
 * a           ---1--2-|
 * b           -x---y-|
 * amb(a, b)   -x---y-|
 * ```
 *
 * **Backpressure:** passes demand to every input until one has won, and then to that one. No read-ahead.
 *
 * @example
 * ```ts
 * import { amb, map, pipe, timer } from 'rxflume';
 *
 * const mirror = (name: string, ms: number) => pipe(timer(ms), map(() => name));
 * amb(mirror('far', 60), mirror('near', 10)).subscribe(console.log); // near
 * ```
 */
export function amb<A extends readonly Input[]>(...inputs: A): Flowable<ValueOf<A[number]>, OneOf<A>> {
  return raceSources('amb', inputsOf('amb', inputs));
}

/**
 * {@link amb} as an operator: follows the source or `other`, whichever signals first.
 *
 * ```text
 * source       ---1--2-|
 * b            -x---y-|
 * ambWith(b)   -x---y-|
 * ```
 *
 * **Backpressure:** passes demand to both until one has won, and then to that one. No read-ahead.
 *
 * @example
 * ```ts
 * import { ambWith, just, pipe, timer } from 'rxflume';
 *
 * pipe(timer(1000), ambWith(just('cached'))).subscribe(console.log); // cached
 * ```
 */
export function ambWith<I extends Input>(
  other: I,
): <T, C extends Cardinality>(source: Flowable<T, C>) => Flowable<T | ValueOf<I>, C | CardinalityOf<I>> {
  const rival = inputOf('ambWith', other);
  return (source) => raceSources('ambWith', [checkSource('ambWith', source), rival]);
}

function raceSources(name: string, sources: Flowable<unknown>[]): Flowable<never, never> {
  return assembleJoined(name, sources, (downstream) => new Race(downstream as Sink<unknown>, name).start(sources));
}

class Race implements Producer {
  readonly out: Outlet<unknown>;
  private readonly runners: Sink<unknown>[] = [];
  private winner: Sink<unknown> | undefined = undefined;

  constructor(downstream: Sink<unknown>, name: string) {
    this.out = new Outlet(downstream, name, this);
  }

  start(sources: Flowable<unknown>[]): void {
    this.out.open();
    if (sources.length === 0) this.out.onComplete();
    for (const source of sources) {
      if (this.winner || this.out.closed) return;
      const runner = new Stage(this.out.downstream, racing, this as Race);
      this.runners.push(runner);
      source.attach(runner);
    }
  }

  /** Gives a runner that has just started the demand that the others already have. */
  catchUp(runner: Sink<unknown>): void {
    if (this.out.requested > 0) runner.request(this.out.requested);
  }

  /** Tells whether a runner's signal counts. The first to ask wins; a loser may still signal while others are torn down. */
  isWonBy(runner: Sink<unknown>): boolean {
    if (this.winner === undefined) {
      this.winner = runner;
      for (const other of this.runners.splice(0, Infinity, runner)) if (other !== runner) other.cancel();
    }
    return this.winner === runner;
  }

  liveSource(): string | undefined {
    // Once there is a winner, it is the only runner.
    const { runners } = this;
    return runners.every((runner) => runner.liveSource() !== undefined) ? runners[0]?.liveSource() : undefined;
  }

  onRequest(n: number): void {
    for (const runner of this.runners) if (!runner.done) runner.request(n);
  }

  stop(): void {
    for (const runner of this.runners) runner.cancel();
  }
}

const racing = /* @__PURE__ */ behavior<Race, unknown>({
  start: (stage) => stage.arg.catchUp(stage),
  excess: (stage, excess) => stage.arg.out.takeExcess(excess),
  onNext(value): void {
    if (!this.done && this.arg.isWonBy(this)) this.arg.out.onNext(value);
    else discard(this, value);
  },
  error(stage, error): void {
    if (stage.arg.isWonBy(stage)) stage.arg.out.onError(error);
    else reportUndeliverable(error);
  },
  complete(stage): void {
    if (stage.arg.isWonBy(stage)) stage.arg.out.onComplete();
  },
});
