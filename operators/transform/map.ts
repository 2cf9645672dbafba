import { checkFunction } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import { fusedLoop, fusedOnNext } from '../../src/stages/fused-loop.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import type { Rule } from '../../src/stages/rule.js';
import { behavior } from '../../src/stages/stage.js';
import { Step } from '../../src/stages/step.js';

/**
 * Emits what `mapper` returns for each item.
 *
 * ```text
 * source            -1--2--3-|
 * map(x => x * 2)   -2--4--6-|
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead.
 *
 * @example
 * ```ts
 * import { just, map, pipe } from 'rxflume';
 *
 * pipe(just('a', 'b'), map((letter, index) => `${index}:${letter}`)).subscribe(console.log);
 * // 0:a
 * // 1:b
 * ```
 */
export function map<T, R>(mapper: (value: T, index: number) => R): MappingOperator<T, R> {
  checkFunction('map', 'mapper', mapper);
  return stageOperator('map', mapping, mapper as Mapper);
}

type Mapper = (value: unknown, index: number) => unknown;

const mapping = /* @__PURE__ */ behavior<Mapper>({ conditional: true, step: Step.MAP, fusedLoop, onNext: fusedOnNext });

export const mapRule: Rule = {
  name: 'map',
  behavior: mapping,
  standalone: true,
  item: (step) => `${step.call(`value = ${step.arg}(value, ${step.index}++);`)}
    ${step.next()}`,
};
