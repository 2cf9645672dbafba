import type { Cardinality, Product } from '../../src/flowable/cardinality.js';
import type { Flowable } from '../../src/flowable/flowable.js';

/** An operator that may put a stream of `R`, with cardinality `F`, in the place of a failure: the union of the two. */
export type RecoveringOperator<R, F extends Cardinality> = <T, C extends Cardinality>(
  source: Flowable<T, C>,
) => Flowable<T | R, C | F>;

/** An operator that runs its source any number of times: only a Completable keeps its type. */
export type RepeatingOperator<T> = <C extends Cardinality>(
  source: Flowable<T, C>,
) => Flowable<T, Product<C, Cardinality> | 'none'>;
