import type { Flowable } from '../flowable/flowable.js';
import type { Slice, SliceEmitter } from './slice.js';
import type { Receipt, Sink, Stage } from './stage.js';

/** The compiler's ways into the kernel. They are unset while it is off, and in a build that lacks it. */
export const compiler: {
  emitSlice?: ((emitter: SliceEmitter, slice: Slice, index: number) => number) | undefined;
  /** Runs a short synchronous stream into a sink without building its stages, or returns false. */
  runDirect?: ((source: Flowable<unknown>, sink: Sink<never>) => boolean) | undefined;
} = {};

/**
 * How the compiler writes one kind of stage. The code must do just what the behavior's `onNext` does. It is made of
 * the library's own text alone; the user's values reach it only through variables.
 */
export interface Rule {
  readonly name: string;
  readonly behavior: object;
  /** The code for one item, which is in `value`. */
  item(step: StepWriter): string;
  /** The user's functions, which get a call site each. By default the argument, or the functions in it. */
  callbacks?(stage: Stage<never, never>): unknown[];
  /** The value that it accumulates in its `variable`. A number gets a loop of its own, in which it stays unboxed. */
  accumulated?(stage: Stage<never, never>): unknown;
  /** Whether a stage can be compiled; always by default. */
  applies?(stage: Stage): boolean;
  /** A condition for the code to be right. Where it does not hold, the stage runs as it is. */
  guard?(step: StepWriter): string;
  /** It never calls `next`, so the chain ends with it. */
  readonly last?: boolean;
  /** Alone it gains nothing, so no `onNext` is compiled for a chain that starts with it. */
  readonly passive?: boolean;
  /** It can also run with no stage, as part of a stream that is never subscribed to. */
  readonly standalone?: boolean;
  /** For a standalone reducer: the code that runs before the first item. */
  start?(step: StepWriter): string;
  /** For a standalone reducer: the code that puts its result, or `EMPTY`, in `value`. */
  result?(step: StepWriter): string;
  /** For an operator that runs a stream for each item. */
  readonly flattening?: FlatteningRule;
}

/** The stage of a flattening operator has a plan as its `arg`, and `item` is the code that follows an inner stream. */
export interface FlatteningRule {
  /** The plan's drain, and the path to it. */
  drainOf(plan: never): { downstream: Sink<never> };
  readonly drainPath: string;
  readonly mapperPath: string;
  /** A condition on the drain: no inner stream is running, so the next may skip its subscription. */
  idle(drain: string): string;
  /** Takes what the mapper returned, as `onNext` does. */
  accept(stage: never, value: unknown, result: unknown): Receipt;
  /** It takes arrays, but no streams. */
  readonly arraysOnly?: boolean;
}

/** What a rule writes with. Each member is a piece of code. */
export interface StepWriter {
  /** The stage. A standalone rule must not use it. */
  readonly stage: string;
  readonly arg: string;
  /** The stage's `index`. */
  readonly index: string;
  /** The state that the operator starts each stage with. Only for `initial` values and `start`. */
  readonly seed: string;
  /** True once the stream has been cancelled. */
  readonly cancelled: string;
  /** Gives the next accumulated value. With no seed, the first item is that value. */
  accumulate(variable: string): string;
  /** A member of the argument. */
  option(name: string): string;
  /** A field of the stage that nothing but `onNext` and the completion reads, so it may be kept in a variable. */
  variable(path: string, initial?: string): string;
  /** A field of the stage that a cancel may read too. */
  field(path: string, initial?: string): string;
  /** A name for a temporary value. */
  local(name: string): string;
  /** Makes one of the library's values available under a name. */
  use(name: string, value: unknown): string;
  /** Runs statements that may throw, which fails the stream over the item. */
  call(statements: string): string;
  /** After a call: if that has cancelled the stream, gives up `item`, by default `value`, and goes no further. */
  unlessCancelled(item?: string): string;
  /** Passes `value` on, and takes over the downstream's receipt. */
  next(): string;
  /** Drops the item and gives its demand back. */
  drop(): string;
  /** Takes the receipt that an expression gives. */
  receipt(expression: string): string;
  /** Cancels the source and completes. */
  finish(): string;
  /** Stores the variables, and hands the stage and the item to a function that ends the stream. */
  leave(action: string): string;
  /** For a reducer: ends early with a result. */
  resolve(expression: string): string;
  /** Leaves the item to the behavior's `onNext`. Only for a rule that has no `variable`, `index` or `next`. */
  interpret(): string;
}

/** Writes an `if` with two branches. */
export function branch(condition: string, then: string, otherwise: string): string {
  return `if (${condition}) {\n${then}\n} else {\n${otherwise}\n}`;
}

/** Writes a call of the stage's predicate, and a branch on its answer. */
export function testItem(step: StepWriter, passed: () => string, failed: () => string): string {
  const answer = step.local('passed');
  return `let ${answer};
    ${step.call(`${answer} = ${step.arg}(value, ${step.index}++);`)}
    ${branch(answer, passed(), failed())}`;
}
