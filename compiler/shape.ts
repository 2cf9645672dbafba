import { attachStage, type Link } from '../src/flowable/assembly.js';
import { Flowable } from '../src/flowable/flowable.js';
import type { Rule } from '../src/stages/rule.js';
import { attachScalar } from '../src/stages/scalar.js';
import { attachSlice, type Slice } from '../src/stages/slice.js';
import { RULES } from './rules.js';

/** Where a synchronous stream's items come from. `bare array` is an array in place of a stream. */
export type Root = 'just' | 'range' | 'array' | 'bare array';

/** The form of a synchronous stream that can run with no subscription: its source and steps, without their values. */
export interface Shape {
  readonly root: Root;
  /** From the source down. */
  readonly steps: readonly Rule[];
}

export const MOST_STEPS = 24;

export function rootOf(source: Flowable<unknown>): Root | undefined {
  if (source.start === attachScalar) return 'just';
  if (source.start === attachSlice) return (source.data as Slice).items === undefined ? 'range' : 'array';
}

export function shapeOf(input: unknown): Shape | undefined {
  if (Array.isArray(input)) return { root: 'bare array', steps: [] };
  if (!(input instanceof Flowable)) return;
  const steps: Rule[] = [];
  let source: Flowable<unknown> = input;
  for (; source.start === attachStage; source = source.parent!) {
    const rule = RULES[(source.data as Link).behavior.rule!];
    if (!rule?.standalone || steps.unshift(rule) > MOST_STEPS) return;
  }
  const root = rootOf(source);
  return root && { root, steps };
}

export function sameShape(a: Shape, b: Shape): boolean {
  return a.root === b.root && a.steps.length === b.steps.length && a.steps.every((rule, i) => rule === b.steps[i]);
}

export function titleOf({ root, steps }: Shape): string {
  return [root, ...steps.map((rule) => rule.name)].join(' → ');
}
