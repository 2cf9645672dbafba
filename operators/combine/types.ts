import type { Cardinality, Least, Sum } from '../../src/core/cardinality.js';
import type { Flowable } from '../../src/core/flowable.js';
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
