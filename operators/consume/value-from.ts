import { signalOption } from '../../src/disposables/abort.js';
import { NoSuchElementError } from '../../src/errors/errors.js';
import type { SignalOptions } from '../../src/protocol/protocol.js';
import { inputOf, type Input, type ValueOf } from '../sources/input.js';
import { Outcome, promiseOf } from './outcome.js';

/** The options of {@link firstValueFrom} and {@link lastValueFrom}. */
export interface ValueFromOptions<D> extends SignalOptions {
  /** The result when the source is empty. Without it, that is a `NoSuchElementError`. */
  defaultValue?: D;
}

/**
 * Promises the first item of a stream, and cancels the rest. An abort rejects with the signal's reason.
 *
 * **Backpressure:** requests one item.
 *
 * @example
 * ```ts
 * import { firstValueFrom, interval } from 'rxflume';
 *
 * console.log(await firstValueFrom(interval(10))); // 0
 * ```
 */
export function firstValueFrom<I extends Input, D>(
  source: I,
  options: ValueFromOptions<D> & { defaultValue: D },
): Promise<ValueOf<I> | D>;
export function firstValueFrom<I extends Input>(source: I, options?: SignalOptions): Promise<ValueOf<I>>;
export function firstValueFrom(source: Input, options?: ValueFromOptions<unknown>): Promise<unknown> {
  return valueFrom(new Outcome('firstValueFrom', 'first'), source, options);
}

/**
 * Promises the last item of a stream, when it completes. An abort rejects with the signal's reason.
 *
 * **Backpressure:** asks for everything.
 *
 * @example
 * ```ts
 * import { empty, lastValueFrom } from 'rxflume';
 *
 * console.log(await lastValueFrom(empty(), { defaultValue: 'none' })); // none
 * ```
 */
export function lastValueFrom<I extends Input, D>(
  source: I,
  options: ValueFromOptions<D> & { defaultValue: D },
): Promise<ValueOf<I> | D>;
export function lastValueFrom<I extends Input>(source: I, options?: SignalOptions): Promise<ValueOf<I>>;
export function lastValueFrom(source: Input, options?: ValueFromOptions<unknown>): Promise<unknown> {
  return valueFrom(new Outcome('lastValueFrom', 'last'), source, options);
}

function valueFrom(outcome: Outcome, source: Input, options: ValueFromOptions<unknown> | undefined): Promise<unknown> {
  const { name } = outcome;
  return promiseOf(outcome, inputOf(name, source, 'source'), signalOption(name, options), () => {
    if (options && 'defaultValue' in options) return options.defaultValue;
    throw new NoSuchElementError(`${name}: the source completed without an item, and there is no defaultValue`);
  });
}
