import { checkBoolean, checkOptionalFunction, checkOptions, checkPositive } from '../../src/errors/arguments.js';
import { DelayedErrors } from '../../src/errors/delayed-errors.js';
import { DEFAULT_PREFETCH } from '../../src/protocol/demand.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { Inlet, type InletOwner } from '../../src/fusion/inlet.js';
import { PullDrain, type PullSource } from '../../src/drains/pull-drain.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import type { Sink } from '../../src/stages/stage.js';
import { discardEach } from '../effects/held-items.js';
import type { DelayErrorsOptions } from '../flatten/types.js';
import type { Input } from '../sources/input.js';
import { assembleJoined, inputsOf } from './inputs.js';
import type { LeastOf, ValuesOf } from './types.js';

/** The options of {@link zip}. */
export interface ZipOptions extends DelayErrorsOptions {
  /** How many items are read ahead from each input; 128 by default. */
  prefetch?: number | undefined;
}

/**
 * Joins the first items of its inputs, then the second items, and so on, until one input runs out. Without a combiner
 * it emits tuples.
 *
 * ```text
 * a                         -1-2-----3-|
 * b                         --x---y-|
 * zip([a, b], (a, b) => …)  --A---B-|
 * ```
 *
 * **Backpressure:** reads up to `prefetch` items ahead from each input.
 *
 * @example
 * ```ts
 * import { range, zip } from 'rxflume';
 *
 * zip([['a', 'b'], range(1, Infinity)]).subscribe(console.log);
 * // [ 'a', 1 ]
 * // [ 'b', 2 ]
 * ```
 */
export function zip<A extends readonly Input[] | []>(
  inputs: A,
  options?: ZipOptions,
): Flowable<ValuesOf<A>, LeastOf<A>>;
export function zip<A extends readonly Input[] | [], R = ValuesOf<A>>(
  inputs: A,
  combiner: ((...values: ValuesOf<A>) => R) | undefined,
  options?: ZipOptions,
): Flowable<R, LeastOf<A>>;
export function zip(inputs: readonly Input[], second?: unknown, options?: ZipOptions): Flowable<unknown> {
  const sources = inputsOf('zip', inputs);
  if (typeof second === 'object' && options === undefined) return zipSources('zip', sources, undefined, second!);
  return zipSources('zip', sources, second as Combiner, options);
}

export type Combiner = ((...values: unknown[]) => unknown) | undefined;

/** A copy of the row, or what the combiner makes of it. Spreading costs more than the call, so short rows avoid it. */
export function combineRow(combiner: Combiner, row: unknown[]): unknown {
  if (combiner === undefined) return row.slice();
  if (row.length === 2) return combiner(row[0], row[1]);
  return row.length === 3 ? combiner(row[0], row[1], row[2]) : combiner(...row);
}

/** {@link combineRow} for the compiler. */
export function writeCombineRow(combiner: string, row: string): string {
  return `${combiner} === undefined ? ${row}.slice()
    : ${row}.length === 2 ? ${combiner}(${row}[0], ${row}[1])
    : ${row}.length === 3 ? ${combiner}(${row}[0], ${row}[1], ${row}[2]) : ${combiner}(...${row})`;
}

export function zipSources(
  name: string,
  sources: Flowable<unknown>[],
  combiner: Combiner,
  options?: ZipOptions,
): Flowable<never, never> {
  checkOptionalFunction(name, 'combiner', combiner);
  const { prefetch = DEFAULT_PREFETCH, delayErrors = false } = checkOptions(name, options);
  checkPositive(name, 'prefetch', prefetch);
  checkBoolean(name, 'delayErrors', delayErrors);
  return assembleJoined(name, sources, (downstream) =>
    new Zipper(downstream as Sink<unknown>, name, combiner, delayErrors).start(sources, prefetch),
  );
}

export class Zipper implements PullSource<unknown> {
  private readonly puller: PullDrain<unknown>;
  private readonly errors: DelayedErrors;
  private inlets: Inlet<unknown>[] = [];
  /** The row being built: its first `filled` places hold items. */
  private row: unknown[] = [];
  private filled = 0;
  /** How many of those have been given up. A poll that brings about the end may still add one. */
  private discarded = 0;
  /** The last place whose input is known to have run out. Scanning them all at each wake would be quadratic. */
  private lastDry = -1;
  /** Rows have been taken since the inputs were last scanned. */
  private taken = false;

  constructor(
    downstream: Sink<unknown>,
    name: string,
    private readonly combiner: Combiner,
    private readonly delayErrors: boolean,
  ) {
    this.puller = new PullDrain(downstream, this);
    this.errors = new DelayedErrors(name);
  }

  start(sources: Flowable<unknown>[], prefetch: number): void {
    this.inlets = sources.map((_, place) => new Inlet(this.puller.downstream, new Place(this, place), prefetch));
    this.row = sources.map(() => undefined);
    this.puller.open();
    sources.forEach((source, i) => this.inlets[i]!.connect(source));
  }

  liveSource(): string | undefined {
    const inlets = this.inlets;
    return inlets.every((inlet) => inlet.liveSource() !== undefined) ? inlets[0]?.liveSource() : undefined;
  }

  pull(): unknown {
    const { inlets, row, combiner } = this;
    const width = inlets.length;
    for (; this.filled < width; this.filled++) {
      if ((row[this.filled] = inlets[this.filled]!.poll()) === EMPTY) break;
    }
    if (this.puller.done) this.discardRow();
    if (this.filled < width || width === 0 || this.puller.done) return EMPTY;
    this.filled = 0;
    this.taken = true;
    try {
      return combineRow(combiner, row);
    } catch (error) {
      this.filled = width;
      this.discardRow();
      throw error;
    }
  }

  settle(): void {
    const { inlets, filled } = this;
    for (let i = filled; this.taken && i < inlets.length; i++) {
      if (inlets[i]!.finished) this.lastDry = Math.max(this.lastDry, i);
      this.row[i] = undefined;
    }
    this.taken = false;
    if (inlets.length === 0 || this.lastDry >= filled || inlets[filled]!.finished) this.puller.end(this.errors.take());
  }

  wake(place: number): void {
    if (place > this.lastDry && this.inlets[place]!.finished) this.lastDry = place;
    this.puller.drain();
  }

  inletError(error: unknown): void {
    if (this.delayErrors) this.errors.add(error);
    else this.puller.fail(error);
  }

  release(): void {
    for (const inlet of this.inlets) inlet.cancel();
    this.discardRow();
    this.errors.abandon();
  }

  private discardRow(): void {
    const items = this.row.slice(this.discarded, this.filled);
    this.discarded = this.filled;
    if (items.length > 0) discardEach(this.inlets[0]!.sink, items);
  }
}

/** Tells the zipper which of its inputs woke it. */
class Place implements InletOwner {
  constructor(
    private readonly zipper: Zipper,
    private readonly index: number,
  ) {}

  wake(): void {
    this.zipper.wake(this.index);
  }

  inletError(error: unknown): void {
    this.zipper.inletError(error);
  }
}
