import { NoSuchElementError } from '../../src/errors/errors.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import { discard } from '../../src/stages/discard.js';
import type { Rule, StepWriter } from '../../src/stages/rule.js';
import type { ReducerStage } from './reducer.js';
import { checkOptionalPredicate } from '../transform/predicate.js';

export type Predicate = (value: unknown, index: number) => unknown;

/** The argument of the operators that pick one item: the first, last and single families, and `elementAt`. */
export interface Choice {
  readonly name: string;
  /** Only the items that pass it count. */
  readonly predicate: Predicate | undefined;
  /** The result when no item counts, or `EMPTY` for none. It may throw. */
  readonly otherwise: () => unknown;
}

/** A choice that fails when no item counts. */
export function orFail(name: string, predicate: Predicate | undefined): Choice {
  checkOptionalPredicate(name, 'predicate', predicate);
  const otherwise = (): never => {
    throw new NoSuchElementError(`${name}: ${predicate ? 'no item passed the predicate' : 'the source is empty'}`);
  };
  return { name, predicate, otherwise };
}

/** A choice with a default, which is `EMPTY` for a Maybe. */
export function orElse(name: string, fallback: unknown): Choice {
  return { name, predicate: undefined, otherwise: () => fallback };
}

/** Tests an item. It is false once the stage is done, which a throw from the predicate brings about. */
export function counts(stage: ReducerStage<Choice, unknown>, value: unknown): boolean {
  const { predicate } = stage.arg;
  try {
    if (stage.done) return false;
    if (predicate === undefined) return true;
    if (!predicate(value, stage.index++)) return false;
    if (stage.done) discard(stage, value);
  } catch (error) {
    stage.reject(value, error);
  }
  return !stage.done;
}

/** The `finish` of a picking reducer, whose seed is `EMPTY`. */
export function picked({ state, arg }: ReducerStage<Choice, unknown>): unknown {
  return state.value === EMPTY ? arg.otherwise() : state.value;
}

/** The rule of a picking reducer. `picks` writes what is done with an item that counts. */
export function pickingRule(name: string, behavior: object, picks: (step: StepWriter, held: string) => string): Rule {
  const held = (step: StepWriter): string => step.field('state.value', step.use('EMPTY', EMPTY));
  return {
    name,
    behavior,
    last: true,
    standalone: true,
    item(step) {
      const [predicate, counts] = [step.option('predicate'), step.local('counts')];
      return `let ${counts};
        ${step.call(`${counts} = ${predicate} === undefined || ${predicate}(value, ${step.index}++);`)}
        if (${counts}) {
          ${step.unlessCancelled()}
          ${picks(step, held(step))}
        }`;
    },
    result: (step) => step.call(`value = ${held(step)} === EMPTY ? ${step.option('otherwise')}() : ${held(step)};`),
  };
}
