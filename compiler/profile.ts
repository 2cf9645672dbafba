import { discarderOf } from '../src/stages/discard.js';
import type { FlatteningRule, Rule } from '../src/stages/rule.js';
import type { Stage } from '../src/stages/stage.js';
import { RULES } from './rules.js';
import { MOST_STEPS, sameShape, shapeOf, type Shape } from './shape.js';
import { tuning } from './tuning.js';
import type { Loop, Push } from './write-chain.js';

/** Each shape repeats the code of all later stages, so a function has only a few. */
const MOST_SHAPES = 4;
const MOST_COLD = 1024;
const MOST_HOT = 256;
const MOST_EVICTIONS = 249;

/** What is known of all the chains that have the same kinds of stage and the same callbacks' source. */
export class Profile {
  /** How many items such chains have carried. */
  heat = 0;
  hot = false;
  array: Loop | undefined = undefined;
  range: Loop | undefined = undefined;
  push: Push | undefined = undefined;
  /** For each stage that flattens, the inner streams that it has been seen to run. */
  readonly shapes: Shape[][];
  /** Counts the changes to `shapes`. */
  version = 0;

  constructor(
    readonly key: string,
    readonly rules: readonly Rule[],
    /** For each stage, whether it accumulates a number. */
    readonly numeric: readonly boolean[],
  ) {
    this.shapes = rules.map(() => []);
  }

  siteAt(place: number): Site {
    return new Site(this, place);
  }

  /** Adds the shape of an inner stream, if it is new and there is room. The code is then written anew. */
  learn(place: number, shape: Shape): void {
    const known = this.shapes[place]!;
    if (this.shapes.flat().length >= MOST_SHAPES || known.some((other) => sameShape(other, shape))) return;
    known.push(shape);
    this.version++;
    this.array = this.range = this.push = undefined;
  }
}

/** A flattening stage in one generated function. */
export class Site {
  readonly rule: FlatteningRule;
  private readonly version: number;
  private misses = 0;

  constructor(
    private readonly profile: Profile,
    private readonly place: number,
  ) {
    this.rule = profile.rules[place]!.flattening!;
    this.version = profile.version;
  }

  /** The function has been replaced by one that knows more shapes. */
  get outdated(): boolean {
    return this.version !== this.profile.version;
  }

  /** Hears of an inner stream that the function could not run. */
  missed(head: Stage, result: unknown): void {
    // Ever more rarely, since most of these, such as promises, never can be.
    this.misses = (this.misses + 1) | 0;
    const shape = (this.misses & (this.misses - 1)) === 0 ? shapeOf(result) : undefined;
    if (shape && (shape.root === 'bare array' || !this.rule.arraysOnly)) this.profile.learn(this.place, shape);
    if (this.outdated && !head.done) head.onNext = head.behavior.counting ?? head.behavior.onNext;
  }
}

/** Profiles by key, oldest first. They are kept apart so that many short-lived chains cannot push compiled code out. */
const cold = new Map<string, Profile>();
const hot = new Map<string, Profile>();

/** How often compiled code has been pushed out, up to `MOST_EVICTIONS`. */
let evictions = 0;

/** It rises once the cache overflows, so that a program that makes endless different pipelines compiles few of them. */
export function heatNeeded(): number {
  return tuning.hot * (1 + evictions);
}

export function markHot(profile: Profile): void {
  if (hot.size >= MOST_HOT) {
    hot.delete(hot.keys().next().value!);
    evictions = Math.min(evictions + 1, MOST_EVICTIONS);
  }
  profile.hot = true;
  cold.delete(profile.key);
  hot.set(profile.key, profile);
}

export function forgetProfiles(): void {
  cold.clear();
  hot.clear();
  evictions = 0;
}

/** The profile of the chain that starts at `head`: the stages that have a rule, up to the first that has none. */
export function profileOf(head: Stage): Profile {
  const rules: Rule[] = [];
  const numeric: boolean[] = [];
  let kinds = '';
  let callbacks = 0;
  for (let stage: Stage | undefined = head; stage && rules.length < MOST_STEPS;) {
    const id: number = stage.behavior.rule!;
    const rule: Rule | undefined = RULES[id];
    if (!rule || rule.applies?.(stage) === false) break;
    // An inner stream that runs inline has no stages to give up its items.
    if (rule.flattening && discarderOf(stage)) break;
    rules.push(rule);
    numeric.push(typeof rule.accumulated?.(stage as never) === 'number');
    kinds += String.fromCharCode(2 * id + Number(numeric.at(-1)));
    for (const callback of rule.callbacks?.(stage as never) ?? callbacksOf(stage.arg)) {
      if (typeof callback === 'function') callbacks = (Math.imul(callbacks, 31) + hashOf(callback)) | 0;
    }
    const sender: { downstream: unknown } = rule.flattening?.drainOf(stage.arg as never) ?? stage;
    stage = rule.last ? undefined : (sender.downstream as Stage | undefined);
  }
  const key = `${kinds} ${callbacks}`;
  const known = hot.get(key) ?? cold.get(key);
  if (known) return known;
  if (cold.size >= MOST_COLD) cold.clear();
  const profile = new Profile(key, rules, numeric);
  cold.set(key, profile);
  return profile;
}

function callbacksOf(arg: unknown): unknown[] {
  return typeof arg === 'object' && arg ? Object.values(arg) : [arg];
}

const LONGEST_HASHED = 200;

/**
 * Tells function literals apart. V8 inlines all the closures of one literal at a call site, so they may share code.
 * Two that collide only share call sites, which costs speed and nothing else.
 */
function hashOf(callback: object): number {
  const text = Function.prototype.toString.call(callback);
  const stride = Math.ceil(text.length / LONGEST_HASHED);
  let hash = text.length;
  for (let i = 0; i < text.length; i += stride) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) | 0;
  return hash;
}
