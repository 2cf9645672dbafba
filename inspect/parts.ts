import { Buffers } from '../operators/batch/buffers.js';
import { Splitter } from '../operators/batch/splitter.js';
import { Consumer } from '../src/flowable/consumer.js';
import { Inlet } from '../src/fusion/inlet.js';
import { Stage } from '../src/stages/stage.js';
import type { BranchSnapshot } from './snapshot.js';

export type Role = 'source' | Exclude<BranchSnapshot['role'], 'subscriber'>;

/** A stage through which an operator reads a stream. */
export interface Input {
  readonly role: Role;
  readonly stage: Stage;
  /** Items that the operator has taken from it and cannot use yet. */
  taken?: number;
}

/**
 * The fields that lead from an operator's subscription to its other objects and its inputs, with the role of the
 * inputs. No other field is read, so items and the user's objects are never touched. A test fails for an operator that
 * keeps an input under a name that is not here.
 */
const LINKS: Record<Role, string[]> = {
  source: ['upstream', 'readsFrom', 'input', 'outer', 'inlet', 'root', 'entry', 'stage', 'chunks', 'events', 'work'],
  input: ['inlets', 'columns', 'runners'],
  inner: ['current', 'inners', 'waits'],
  signal: ['watch', 'ticks', 'answers', 'sinks'],
};
const PARTS = ['producer', 'plan', 'pullSource', 'multicaster', 'splitter', 'countdown', 'lines'];

export const ROLES = /* @__PURE__ */ (() => {
  const roles = new Map<string, Role>(PARTS.map((field) => [field, 'source']));
  for (const role of Object.keys(LINKS) as Role[]) for (const field of LINKS[role]) roles.set(field, role);
  return roles;
})();

/** The stage behind a subscription or an inlet, if it is one of those. */
export function stageOf(value: unknown): Stage | undefined {
  if (value instanceof Inlet || value instanceof Consumer) return value.sink as Stage | undefined;
  return value instanceof Stage ? value : undefined;
}

/** Finds the objects that make up one subscription to an operator, and the stages through which it reads. */
export function partsOf(subscription: object): { parts: object[]; inputs: Input[] } {
  const parts = new Set([subscription]);
  const inputs = new Map<Stage, Input>();
  const follow = (value: unknown, role: Role): void => {
    const stage = stageOf(value);
    if (stage) inputs.set(stage, { role, stage });
    else if (Array.isArray(value)) for (const member of value) follow(member, role);
    else if (value instanceof Set || value instanceof Map) for (const key of value.keys()) follow(key, role);
    else if (typeof value === 'object' && value) parts.add(value);
  };
  for (const part of parts) {
    for (const field of Object.keys(part)) {
      const role = ROLES.get(field);
      if (role) follow((part as Record<string, unknown>)[field], role);
    }
    // Elsewhere, a field of this name may hold the user's iterator.
    if (part instanceof Splitter || part instanceof Buffers) follow((part as Buffers)['source'], 'source');
    if (part instanceof Splitter) for (const group of part.live) follow((group as { watch?: Stage }).watch, 'signal');
  }
  return { parts: [...parts], inputs: [...inputs.values()] };
}
