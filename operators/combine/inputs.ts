import { invalidArgument } from '../../src/core/arguments.js';
import type { Flowable } from '../../src/core/flowable.js';
import { inputOf, type Input } from '../sources/input.js';

/** Converts a list of inputs, and names the one that is wrong. */
export function inputsOf(operator: string, inputs: readonly Input[]): Flowable<unknown>[] {
  if (!Array.isArray(inputs)) throw invalidArgument(operator, 'inputs', 'an array', inputs);
  return Array.from(inputs as Input[], (input, i) => inputOf(operator, input, `input ${i + 1}`));
}
