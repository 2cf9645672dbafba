import { checkFunction, invalidArgument } from '../errors/arguments.js';
import type { Compose, Pipe, Step } from './pipe-types.js';

export function applyAll(source: unknown, operators: unknown[]): unknown {
  for (let i = 0; i < operators.length; i++) {
    const operator = operators[i];
    if (typeof operator !== 'function') throw invalidArgument('pipe', `stage ${i + 1}`, 'a function', operator);
    source = (operator as Step<unknown, unknown>)(source);
  }
  return source;
}

/**
 * Applies up to 20 operators to a source, from left to right. For more, group some with {@link compose}.
 *
 * @example
 * ```ts
 * import { filter, getSync, map, pipe, range, toList } from 'rxflume';
 *
 * const list = pipe(range(1, 5), filter((x) => x % 2 === 1), map((x) => x * 10), toList(), getSync());
 * console.log(list); // [ 10, 30, 50 ]
 * ```
 */
export const pipe = ((source: unknown, ...operators: unknown[]): unknown => applyAll(source, operators)) as Pipe;

/**
 * Joins up to 20 operators into one.
 *
 * @example
 * ```ts
 * import { compose, filter, map, pipe, range } from 'rxflume';
 *
 * const evenSquares = compose(filter((x: number) => x % 2 === 0), map((x) => x * x));
 * pipe(range(1, 4), evenSquares).subscribe(console.log);
 * // 4
 * // 16
 * ```
 */
export const compose = ((...operators: unknown[]): Step<unknown, unknown> => {
  operators.forEach((operator, i) => checkFunction('compose', `stage ${i + 1}`, operator));
  return (source) => applyAll(source, operators);
}) as Compose;
