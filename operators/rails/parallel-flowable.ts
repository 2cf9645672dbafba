import { invalidArgument } from '../../src/errors/arguments.js';
import { assemble, checkSource } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import type { PipeMethod } from '../../src/flowable/pipe-types.js';
import { applyAll } from '../../src/flowable/pipe.js';

/** Makes one stream of the rails of one subscription. A throw fails that stream. */
export type Join<T> = (rails: Flowable<T>[]) => Flowable<unknown>;

/** All that a ParallelFlowable does: it gives the stream that runs its rails through a join. */
export type Rejoin<T> = (join: Join<T>) => Flowable<unknown>;

/** Registered, so that another copy of the package can rejoin these rails. */
const REJOIN = /* @__PURE__ */ Symbol.for('rxflume.rejoin');

/**
 * A stream that is split into rails, made by {@link parallel} or {@link fromRails}. Nothing runs until
 * {@link sequential}, {@link reduceRails} or {@link sortRails} has rejoined them and the result is subscribed.
 *
 * @example
 * ```ts
 * import { parallel, range } from 'rxflume';
 *
 * console.log(range(1, 100).pipe(parallel({ rails: 3 })).rails); // 3
 * ```
 */
export class ParallelFlowable<out T> {
  /** Carries the item type for the compiler. It is not there at run time. */
  declare readonly '~types'?: { readonly item: T };
  /** How many rails it has. */
  readonly rails: number;
  /** Applies operators from left to right, like the function {@link pipe}. */
  readonly pipe: PipeMethod = ((...operators: unknown[]) => applyAll(this, operators)) as PipeMethod;

  /** @internal */
  constructor(rails: number, rejoin: Rejoin<T>) {
    this.rails = rails;
    Object.defineProperty(this, REJOIN, { value: rejoin });
  }
}

/** An operator from rails to as many rails. */
export type RailOperator<T, R = T> = (source: ParallelFlowable<T>) => ParallelFlowable<R>;

function rejoinOf<T>(name: string, source: ParallelFlowable<T>): Rejoin<T> {
  const rejoin = (source as { [REJOIN]?: Rejoin<T> } | undefined)?.[REJOIN];
  if (!rejoin) throw invalidArgument(name, 'source', 'a ParallelFlowable, from parallel or fromRails', source);
  return (join) =>
    checkSource(
      name,
      rejoin((rails) => join(rails.map((rail) => checkSource(name, rail)))),
    );
}

/** The operator that puts each rail through `transform`, anew for each subscription. */
export function railOperator<T, R>(name: string, transform: (rail: Flowable<T>) => Flowable<R>): RailOperator<T, R> {
  return (source) => {
    const rejoin = rejoinOf(name, source);
    return new ParallelFlowable<R>(source.rails, (join) => rejoin((rails) => join(rails.map(transform))));
  };
}

/** The operator that makes one stream of the rails. It fits any cardinality. */
export function joinOperator<T>(name: string, join: Join<T>): (source: ParallelFlowable<T>) => Flowable<never, never> {
  return (source) => {
    const joined = rejoinOf(name, source)(join) as Flowable<never>;
    // `attach` would put the inner stream's label in place of this one.
    return assemble<never>(name, (downstream) => joined.start(downstream));
  };
}
