import type { Flowable } from './flowable.js';

/** How many items a stream may have. It exists only in types. */
export type Cardinality = 'none' | 'one' | 'many';

/** A stream of exactly one item, or an error. */
export type Single<T> = Flowable<T, 'one'>;
/** A stream of at most one item, or an error. */
export type Maybe<T> = Flowable<T, 'one' | 'none'>;
/** A stream that only completes or fails. */
export type Completable = Flowable<never, 'none'>;
/** RxJava's name for a stream that is read with unbounded demand. Any Flowable can be. */
export type Observable<T> = Flowable<T>;

/** The cardinality of the items of two streams together. */
export type Sum<A extends Cardinality, B extends Cardinality> = [A] extends [never]
  ? Unfinished<B>
  : [B] extends [never]
    ? Unfinished<A>
    : A extends 'none'
      ? B
      : B extends 'none'
        ? A
        : Cardinality;

/** `never` is for a stream that neither emits nor completes. Items that come beside such a stream still count. */
type Unfinished<C extends Cardinality> = [C] extends ['none'] ? never : Cardinality;

/** The cardinality of a stream with `B` items for each of `A`. */
export type Product<A extends Cardinality, B extends Cardinality> = A extends 'none'
  ? 'none'
  : A extends 'one'
    ? B
    : B extends 'none'
      ? 'none'
      : Cardinality;

/** The cardinality of a stream that is as long as the shorter of two. */
export type Least<A extends Cardinality, B extends Cardinality> = A extends 'none'
  ? 'none'
  : A extends 'many'
    ? B
    : B extends 'none'
      ? 'none'
      : 'one';

/** An operator from any stream to a stream of cardinality `C`. */
export type Operator<T, R, C extends Cardinality = Cardinality> = (source: Flowable<T>) => Flowable<R, C>;
/** An operator with one item out for each item in: a Single stays a Single. */
export type MappingOperator<T, R = T> = <C extends Cardinality>(source: Flowable<T, C>) => Flowable<R, C>;
/** An operator that may drop items: a Single becomes a Maybe. */
export type FilteringOperator<T, R = T> = <C extends Cardinality>(source: Flowable<T, C>) => Flowable<R, C | 'none'>;
