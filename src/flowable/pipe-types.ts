// One overload for each length, and none for more: a 21st stage must not compile, rather than infer `unknown`.

/** One stage of a pipe. */
export type Step<In, Out> = (input: In) => Out;

/** The signatures of {@link pipe}. */
// prettier-ignore
export interface Pipe {
  <S>(source: S): S;
  <S, A>(source: S, a: Step<S, A>): A;
  <S, A, B>(source: S, a: Step<S, A>, b: Step<A, B>): B;
  <S, A, B, C>(source: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>): C;
  <S, A, B, C, D>(source: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>): D;
  <S, A, B, C, D, E>(source: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>): E;
  <S, A, B, C, D, E, F>(source: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>): F;
  <S, A, B, C, D, E, F, G>(source: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>): G;
  <S, A, B, C, D, E, F, G, H>(source: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>): H;
  <S, A, B, C, D, E, F, G, H, I>(source: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>): I;
  <S, A, B, C, D, E, F, G, H, I, J>(source: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>): J;
  <S, A, B, C, D, E, F, G, H, I, J, K>(source: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>): K;
  <S, A, B, C, D, E, F, G, H, I, J, K, L>(source: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>): L;
  <S, A, B, C, D, E, F, G, H, I, J, K, L, M>(source: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>, m: Step<L, M>): M;
  <S, A, B, C, D, E, F, G, H, I, J, K, L, M, N>(source: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>, m: Step<L, M>, n: Step<M, N>): N;
  <S, A, B, C, D, E, F, G, H, I, J, K, L, M, N, O>(source: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>, m: Step<L, M>, n: Step<M, N>, o: Step<N, O>): O;
  <S, A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P>(source: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>, m: Step<L, M>, n: Step<M, N>, o: Step<N, O>, p: Step<O, P>): P;
  <S, A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q>(source: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>, m: Step<L, M>, n: Step<M, N>, o: Step<N, O>, p: Step<O, P>, q: Step<P, Q>): Q;
  <S, A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R>(source: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>, m: Step<L, M>, n: Step<M, N>, o: Step<N, O>, p: Step<O, P>, q: Step<P, Q>, r: Step<Q, R>): R;
  <S, A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, T>(source: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>, m: Step<L, M>, n: Step<M, N>, o: Step<N, O>, p: Step<O, P>, q: Step<P, Q>, r: Step<Q, R>, t: Step<R, T>): T;
  <S, A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, T, U>(source: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>, m: Step<L, M>, n: Step<M, N>, o: Step<N, O>, p: Step<O, P>, q: Step<P, Q>, r: Step<Q, R>, t: Step<R, T>, u: Step<T, U>): U;
}

/** The signatures of `Flowable.pipe`. */
// prettier-ignore
export interface PipeMethod {
  <S>(this: S): S;
  <S, A>(this: S, a: Step<S, A>): A;
  <S, A, B>(this: S, a: Step<S, A>, b: Step<A, B>): B;
  <S, A, B, C>(this: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>): C;
  <S, A, B, C, D>(this: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>): D;
  <S, A, B, C, D, E>(this: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>): E;
  <S, A, B, C, D, E, F>(this: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>): F;
  <S, A, B, C, D, E, F, G>(this: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>): G;
  <S, A, B, C, D, E, F, G, H>(this: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>): H;
  <S, A, B, C, D, E, F, G, H, I>(this: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>): I;
  <S, A, B, C, D, E, F, G, H, I, J>(this: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>): J;
  <S, A, B, C, D, E, F, G, H, I, J, K>(this: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>): K;
  <S, A, B, C, D, E, F, G, H, I, J, K, L>(this: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>): L;
  <S, A, B, C, D, E, F, G, H, I, J, K, L, M>(this: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>, m: Step<L, M>): M;
  <S, A, B, C, D, E, F, G, H, I, J, K, L, M, N>(this: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>, m: Step<L, M>, n: Step<M, N>): N;
  <S, A, B, C, D, E, F, G, H, I, J, K, L, M, N, O>(this: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>, m: Step<L, M>, n: Step<M, N>, o: Step<N, O>): O;
  <S, A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P>(this: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>, m: Step<L, M>, n: Step<M, N>, o: Step<N, O>, p: Step<O, P>): P;
  <S, A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q>(this: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>, m: Step<L, M>, n: Step<M, N>, o: Step<N, O>, p: Step<O, P>, q: Step<P, Q>): Q;
  <S, A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R>(this: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>, m: Step<L, M>, n: Step<M, N>, o: Step<N, O>, p: Step<O, P>, q: Step<P, Q>, r: Step<Q, R>): R;
  <S, A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, T>(this: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>, m: Step<L, M>, n: Step<M, N>, o: Step<N, O>, p: Step<O, P>, q: Step<P, Q>, r: Step<Q, R>, t: Step<R, T>): T;
  <S, A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, T, U>(this: S, a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>, m: Step<L, M>, n: Step<M, N>, o: Step<N, O>, p: Step<O, P>, q: Step<P, Q>, r: Step<Q, R>, t: Step<R, T>, u: Step<T, U>): U;
}

/** The signatures of {@link compose}. */
// prettier-ignore
export interface Compose {
  <S>(): (source: S) => S;
  <S, A>(a: Step<S, A>): (source: S) => A;
  <S, A, B>(a: Step<S, A>, b: Step<A, B>): (source: S) => B;
  <S, A, B, C>(a: Step<S, A>, b: Step<A, B>, c: Step<B, C>): (source: S) => C;
  <S, A, B, C, D>(a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>): (source: S) => D;
  <S, A, B, C, D, E>(a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>): (source: S) => E;
  <S, A, B, C, D, E, F>(a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>): (source: S) => F;
  <S, A, B, C, D, E, F, G>(a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>): (source: S) => G;
  <S, A, B, C, D, E, F, G, H>(a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>): (source: S) => H;
  <S, A, B, C, D, E, F, G, H, I>(a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>): (source: S) => I;
  <S, A, B, C, D, E, F, G, H, I, J>(a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>): (source: S) => J;
  <S, A, B, C, D, E, F, G, H, I, J, K>(a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>): (source: S) => K;
  <S, A, B, C, D, E, F, G, H, I, J, K, L>(a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>): (source: S) => L;
  <S, A, B, C, D, E, F, G, H, I, J, K, L, M>(a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>, m: Step<L, M>): (source: S) => M;
  <S, A, B, C, D, E, F, G, H, I, J, K, L, M, N>(a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>, m: Step<L, M>, n: Step<M, N>): (source: S) => N;
  <S, A, B, C, D, E, F, G, H, I, J, K, L, M, N, O>(a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>, m: Step<L, M>, n: Step<M, N>, o: Step<N, O>): (source: S) => O;
  <S, A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P>(a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>, m: Step<L, M>, n: Step<M, N>, o: Step<N, O>, p: Step<O, P>): (source: S) => P;
  <S, A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q>(a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>, m: Step<L, M>, n: Step<M, N>, o: Step<N, O>, p: Step<O, P>, q: Step<P, Q>): (source: S) => Q;
  <S, A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R>(a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>, m: Step<L, M>, n: Step<M, N>, o: Step<N, O>, p: Step<O, P>, q: Step<P, Q>, r: Step<Q, R>): (source: S) => R;
  <S, A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, T>(a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>, m: Step<L, M>, n: Step<M, N>, o: Step<N, O>, p: Step<O, P>, q: Step<P, Q>, r: Step<Q, R>, t: Step<R, T>): (source: S) => T;
  <S, A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, T, U>(a: Step<S, A>, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>, e: Step<D, E>, f: Step<E, F>, g: Step<F, G>, h: Step<G, H>, i: Step<H, I>, j: Step<I, J>, k: Step<J, K>, l: Step<K, L>, m: Step<L, M>, n: Step<M, N>, o: Step<N, O>, p: Step<O, P>, q: Step<P, Q>, r: Step<Q, R>, t: Step<R, T>, u: Step<T, U>): (source: S) => U;
}
