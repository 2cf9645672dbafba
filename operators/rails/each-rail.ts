import { checkFunction } from '../../src/errors/arguments.js';
import { checkSource } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { applyAll } from '../../src/flowable/pipe.js';
import type { Scheduler } from '../../src/time/scheduler.js';
import { observing, type PrefetchOptions } from '../time/observe-on.js';
import { railOperator, type RailOperator } from './parallel-flowable.js';

/**
 * Applies up to 8 ordinary operators to every rail. Each rail is its own subscription, with its own state and index.
 * A rail that is subscribed again, as by `retry`, goes on with the items that are not dealt yet.
 *
 * ```text
 * rail 1                      -1---3-|
 * rail 2                      ---2---|
 * eachRail(map(x => x * 2))   -2---6-|
 *                             ---4---|
 * ```
 *
 * **Backpressure:** that of the operators.
 *
 * @example
 * ```ts
 * import { eachRail, map, parallel, pipe, range, reduce, sequential } from 'rxflume';
 *
 * pipe(
 *   range(1, 4),
 *   parallel({ rails: 2 }),
 *   eachRail(map((x) => x * x), reduce((sum, x) => sum + x, 0)),
 *   sequential(),
 * ).subscribe(console.log);
 * // 10
 * // 20
 * ```
 */
export function eachRail<T, A>(a: Operator<T, A>): RailOperator<T, A>;
export function eachRail<T, A, B>(a: Operator<T, A>, b: Operator<A, B>): RailOperator<T, B>;
export function eachRail<T, A, B, C>(a: Operator<T, A>, b: Operator<A, B>, c: Operator<B, C>): RailOperator<T, C>;
// prettier-ignore
export function eachRail<T, A, B, C, D>(a: Operator<T, A>, b: Operator<A, B>, c: Operator<B, C>, d: Operator<C, D>): RailOperator<T, D>;
// prettier-ignore
export function eachRail<T, A, B, C, D, E>(a: Operator<T, A>, b: Operator<A, B>, c: Operator<B, C>, d: Operator<C, D>, e: Operator<D, E>): RailOperator<T, E>;
// prettier-ignore
export function eachRail<T, A, B, C, D, E, F>(a: Operator<T, A>, b: Operator<A, B>, c: Operator<B, C>, d: Operator<C, D>, e: Operator<D, E>, f: Operator<E, F>): RailOperator<T, F>;
// prettier-ignore
export function eachRail<T, A, B, C, D, E, F, G>(a: Operator<T, A>, b: Operator<A, B>, c: Operator<B, C>, d: Operator<C, D>, e: Operator<D, E>, f: Operator<E, F>, g: Operator<F, G>): RailOperator<T, G>;
// prettier-ignore
export function eachRail<T, A, B, C, D, E, F, G, H>(a: Operator<T, A>, b: Operator<A, B>, c: Operator<B, C>, d: Operator<C, D>, e: Operator<D, E>, f: Operator<E, F>, g: Operator<F, G>, h: Operator<G, H>): RailOperator<T, H>;
export function eachRail(...operators: unknown[]): RailOperator<unknown> {
  operators.forEach((operator, i) => checkFunction('eachRail', `stage ${i + 1}`, operator));
  return railOperator('eachRail', (rail) => checkSource('eachRail', applyAll(rail, operators) as Flowable<unknown>));
}

/**
 * Delivers each rail's signals from tasks on `scheduler`. The rails interleave on one thread and gain no speed; to use
 * more cores, see `runOnThreads` in `rxflume/threads`.
 *
 * ```text
 * rail       (ab|)
 * runOn(s)   -(ab|)
 * ```
 *
 * **Backpressure:** each rail reads up to `prefetch` items ahead.
 *
 * @example
 * ```ts
 * import { asyncScheduler, parallel, pipe, range, runOn, sequential } from 'rxflume';
 *
 * pipe(range(1, 2), parallel({ rails: 2 }), runOn(asyncScheduler), sequential()).subscribe(console.log);
 * console.log('now');
 * // now
 * // 1
 * // 2
 * ```
 */
export function runOn<T>(scheduler: Scheduler, options?: PrefetchOptions): RailOperator<T> {
  return railOperator<T, T>('runOn', observing<T>('runOn', scheduler, options));
}
