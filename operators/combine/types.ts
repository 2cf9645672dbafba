import type { Cardinality, Least, Product, Sum } from '../../src/flowable/cardinality.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import type { CardinalityOf, ValueOf } from '../sources/input.js';

/** The item types of a list of inputs, as a tuple. */
export type ValuesOf<A extends readonly unknown[]> = { -readonly [K in keyof A]: ValueOf<A[K]> };

/** The cardinality of all the items of a list of inputs. */
export type SumOf<A extends readonly unknown[]> = A extends readonly [infer Head, ...infer Rest]
  ? Sum<CardinalityOf<Head>, SumOf<Rest>>
  : CardinalityOf<A[number]> extends 'none'
    ? 'none'
    : Cardinality;

/** The cardinality of the shortest of a list of inputs. */
export type LeastOf<A extends readonly unknown[]> = A extends readonly [infer Only]
  ? CardinalityOf<Only>
  : A extends readonly [infer Head, ...infer Rest]
    ? Least<CardinalityOf<Head>, LeastOf<Rest>>
    : CardinalityOf<A[number]> | 'none';

/** A stream of all the items of a list of inputs. */
export type Joined<A extends readonly unknown[]> = Flowable<ValueOf<A[number]>, SumOf<A>>;

/** The cardinality of the latest items of a list of inputs: one row at most, if no input has a second item. */
export type ProductOf<A extends readonly unknown[]> = A extends readonly [infer Only]
  ? CardinalityOf<Only>
  : A extends readonly [infer Head, ...infer Rest]
    ? Product<CardinalityOf<Head>, ProductOf<Rest>>
    : CardinalityOf<A[number]> | 'none';

/** The cardinality of whichever one of a list of inputs is chosen. A list that may be empty may give nothing. */
export type OneOf<A extends readonly unknown[]> = CardinalityOf<A[number]> | ([] extends A ? 'none' : never);

/** The cardinality of a list of values. */
export type LengthOf<A extends readonly unknown[]> = A extends readonly []
  ? 'none'
  : A extends readonly [unknown]
    ? 'one'
    : Cardinality;

/** An operator that adds items of type `R`, as many as `D` says, to those of its source. */
export type JoiningOperator<R, D extends Cardinality> = <T, C extends Cardinality>(
  source: Flowable<T, C>,
) => Flowable<T | R, Sum<C, D>>;
