import { invalidArgument } from '../../src/errors/arguments.js';
import { assemble } from '../../src/flowable/assembly.js';
import { DEFAULT_PREFETCH } from '../../src/protocol/demand.js';
import { Flowable } from '../../src/flowable/flowable.js';
import type { Sink } from '../../src/stages/stage.js';
import type { MergeConfig } from '../flatten/merge-drain.js';
import { inputOf, type Input } from '../sources/input.js';

/** Converts a list of inputs, and names the one that is wrong. */
export function inputsOf(operator: string, inputs: readonly Input[]): Flowable<unknown>[] {
  if (!Array.isArray(inputs)) throw invalidArgument(operator, 'inputs', 'an array', inputs);
  const sources: Flowable<unknown>[] = [];
  for (const input of inputs as Input[]) {
    sources.push(input instanceof Flowable ? input : inputOf(operator, input, `input ${sources.length + 1}`));
  }
  return sources;
}

/** The settings that make a flattening engine run every stream of a list at once. */
export function allAtOnce(name: string, delayErrors: boolean): MergeConfig {
  return { name, mapper: itself, concurrency: Infinity, prefetch: DEFAULT_PREFETCH, delayErrors };
}

function itself(source: unknown): Input {
  return source as Input;
}

/** Builds the stream of an operator with several inputs. One whose name ends in `With` continues its first. */
export function assembleJoined<T>(
  name: string,
  sources: Flowable<unknown>[],
  start: (sink: Sink<T>) => void,
): Flowable<T, never> {
  const parent = name.endsWith('With') ? sources[0] : undefined;
  return assemble(name, start, undefined, parent, sources.some(isLive));
}

export function isLive(source: Flowable<unknown>): boolean {
  return source.live;
}
