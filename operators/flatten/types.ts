import type { Cardinality, Product } from '../../src/flowable/cardinality.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import type { CardinalityOf, Input, ValueOf } from '../sources/input.js';

/** An operator that runs a stream like `I` for each item: a Single of Singles is a Single. */
export type FlatteningOperator<T, I> = <C extends Cardinality>(
  source: Flowable<T, C>,
) => Flowable<ValueOf<I>, Product<C, CardinalityOf<I>>>;

/** The option of operators that run several streams. */
export interface DelayErrorsOptions {
  /** Lets the other streams finish before failing. Different errors then arrive as one `AggregateError`. */
  delayErrors?: boolean | undefined;
}

export type InnerMapper<T = unknown, R = unknown> = (value: T, index: number) => Input<R>;
