import { invalidArgument } from '../../src/errors/arguments.js';
import type { Completable, Single } from '../../src/flowable/cardinality.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import type { Scheduler } from '../../src/time/scheduler.js';
import { amb } from '../combine/amb.js';
import { combineLatest } from '../combine/combine-latest.js';
import { inputsOf } from '../combine/inputs.js';
import type { OneOf, ValuesOf } from '../combine/types.js';
import { lastElement } from '../reduce/last.js';
import { inputOf, type CardinalityOf, type Input, type ValueOf } from '../sources/input.js';
import { just } from '../sources/just.js';
import { never } from '../sources/never.js';

/**
 * RxJS's name for {@link just}. It refuses a scheduler as its last argument, which RxJS has deprecated.
 *
 * ```text
 * of(a, b)  (ab|)
 * ```
 *
 * **Backpressure:** emits only what is requested.
 *
 * @example
 * ```ts
 * import { of } from 'rxflume';
 *
 * of(1, 2).subscribe(console.log);
 * // 1
 * // 2
 * ```
 */
export function of(): Completable;
export function of<T>(value: T): Single<T>;
export function of<A extends unknown[]>(...values: A): Flowable<A[number]>;
export function of<T>(...values: T[]): Flowable<T>;
export function of<T>(...values: T[]): Flowable<T> {
  const last = values.at(-1) as Partial<Scheduler> | undefined;
  if (typeof last?.schedule === 'function' && typeof last.now === 'function') {
    throw invalidArgument('of', 'a scheduler', 'given to observeOn', last);
  }
  return just(...values);
}

/** One item when there is sure to be an input and all are Singles; otherwise one at most. */
type Forked<Inputs, Each, NoInputs> = NoInputs extends Inputs
  ? 'one' | 'none'
  : [CardinalityOf<Each>] extends ['one']
    ? 'one'
    : 'one' | 'none';

/**
 * Runs all inputs at once and, when all have completed, emits their last items, as an array or under the same keys. As
 * in RxJS, an input that completes with no item completes the result at once, with none.
 *
 * ```text
 * first                      -a-b-|
 * second                     --c-----|
 * forkJoin([first, second])  --------([b,c]|)
 * ```
 *
 * **Backpressure:** asks each input for everything, and keeps its last item.
 *
 * @example
 * ```ts
 * import { forkJoin, of } from 'rxflume';
 *
 * forkJoin({ page: of(1, 2), user: Promise.resolve('ada') }).subscribe(console.log); // { page: 2, user: 'ada' }
 * ```
 */
export function forkJoin<A extends readonly Input[] | []>(inputs: A): Flowable<ValuesOf<A>, Forked<A, A[number], []>>;
export function forkJoin<A extends readonly Input[]>(...inputs: A): Flowable<ValuesOf<A>, Forked<A, A[number], []>>;
export function forkJoin<D extends Record<keyof D, Input>>(
  inputs: D,
): Flowable<{ -readonly [K in keyof D]: ValueOf<D[K]> }, Forked<D, D[keyof D], Record<never, never>>>;
export function forkJoin(...args: unknown[]): Flowable<unknown> {
  const [first] = args;
  if (args.length !== 1 || !isPlainObject(first)) return combineLatest(listOf('forkJoin', args).map(lastElement()));
  const keys = Object.keys(first);
  const sources = keys.map((key) => inputOf('forkJoin', first[key]!, `input ${JSON.stringify(key)}`));
  return combineLatest(sources.map(lastElement()), (...values) =>
    Object.fromEntries(keys.map((key, i) => [key, values[i]])),
  );
}

/**
 * RxJS's name for {@link amb}: follows the first input to signal. As in RxJS, a lone array is the list of inputs, and a
 * race with no inputs never ends.
 *
 * ```text
 * slow              ---a-b-|
 * fast              -c---d-|
 * race(slow, fast)  -c---d-|
 * ```
 *
 * **Backpressure:** passes demand to every input until one has won. No read-ahead.
 *
 * @example
 * ```ts
 * import { never, of, race } from 'rxflume';
 *
 * race([never(), of('first')]).subscribe(console.log); // first
 * ```
 */
export function race<A extends readonly Input[] | []>(inputs: A): Flowable<ValueOf<A[number]>, OneOf<A>>;
export function race<A extends readonly Input[]>(...inputs: A): Flowable<ValueOf<A[number]>, OneOf<A>>;
export function race(...args: unknown[]): Flowable<unknown> {
  const sources = listOf('race', args);
  return sources.length === 0 ? never() : amb(...sources);
}

/** The inputs, which come as arguments or as one array. */
function listOf(operator: string, args: unknown[]): Flowable<unknown>[] {
  return inputsOf(operator, (args.length === 1 && Array.isArray(args[0]) ? args[0] : args) as Input[]);
}

/** True for an object literal of any realm. */
function isPlainObject(value: unknown): value is Record<string, Input> {
  if (typeof value !== 'object' || !value) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}
