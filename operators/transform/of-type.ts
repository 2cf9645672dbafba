import { invalidArgument } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import type { FilteringOperator } from '../../src/flowable/cardinality.js';
import { filtering } from './filter.js';

type Class<R> = abstract new (...args: never[]) => R;

/**
 * Emits the items that are instances of `type`. `String`, `Number` and `Boolean` select the primitives.
 *
 * ```text
 * source           -1--a--2-|
 * ofType(Number)   -1-----2-|
 * ```
 *
 * **Backpressure:** passes demand on, and asks for one more for each item dropped. No read-ahead.
 *
 * @example
 * ```ts
 * import { from, ofType, pipe } from 'rxflume';
 *
 * pipe(from([1, new Error('boom')]), ofType(Error)).subscribe((error) => console.log(error.message)); // boom
 * ```
 */
export function ofType(type: StringConstructor): FilteringOperator<unknown, string>;
export function ofType(type: NumberConstructor): FilteringOperator<unknown, number>;
export function ofType(type: BooleanConstructor): FilteringOperator<unknown, boolean>;
export function ofType<R>(type: Class<R>): FilteringOperator<unknown, R>;
export function ofType(type: Class<unknown>): FilteringOperator<unknown> {
  if (typeof type !== 'function' || !type.prototype) throw invalidArgument('ofType', 'type', 'a class', type);
  const primitive = type === String ? 'string' : type === Number ? 'number' : type === Boolean ? 'boolean' : undefined;
  return stageOperator('ofType', filtering, (value) =>
    primitive ? typeof value === primitive : value instanceof type,
  );
}
