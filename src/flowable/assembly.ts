import { invalidArgument } from '../errors/arguments.js';
import { Flowable, isFlowable } from './flowable.js';
import { hooks, type AssemblyHook } from '../protocol/hooks.js';
import { sinkOf, type Receiver } from '../stages/sinks.js';
import { Stage, type Behavior, type Sink } from '../stages/stage.js';

/** An operator that fits any signature: cardinalities exist only in types, so each operator declares its own. */
export type Untyped<T = unknown, R = never> = (source: Flowable<T>) => Flowable<R, never>;

/** Builds a Flowable and shows it to the assembly hook. `origin` has the stack of the operator's call. */
export function assemble<T>(
  name: string,
  attach: (this: Flowable<T>, sink: Sink<T>) => void,
  data?: unknown,
  origin?: Error,
): Flowable<T, never> {
  const flowable = new Flowable<T, never>(attach, data);
  return ((hooks.onAssembly as AssemblyHook | undefined)?.(flowable, name, origin) ?? flowable) as Flowable<T, never>;
}

/** Checks an operator's source. One from another copy of the package is read through the public protocol alone. */
export function checkSource<T>(name: string, source: Flowable<T>): Flowable<T> {
  if ((source as unknown) instanceof Flowable) return source;
  if (!isFlowable(source)) throw invalidArgument(name, 'source', 'a Flowable', source);
  return new Flowable((sink) => source.subscribe(sink));
}

/** The general operator: `attach` runs for each subscription. */
export function operator<T, R>(
  name: string,
  attach: (source: Flowable<T>, downstream: Sink<R>) => void,
): Untyped<T, R> {
  const origin = hooks.onAssembly && new Error();
  return (input) => {
    const source = checkSource(name, input);
    return assemble(name, (downstream) => attach(source, downstream), undefined, origin);
  };
}

/** An operator whose subscriber is a class. */
export function receiverOperator<T, R>(name: string, make: (downstream: Sink<R>) => Receiver<T>): Untyped<T, R> {
  return operator(name, (source, downstream) => source.attach(sinkOf(make(downstream))));
}

interface Link {
  readonly source: Flowable<unknown>;
  readonly behavior: Behavior;
  readonly arg: unknown;
  readonly state: unknown;
}

/** An operator whose subscriber is a bare stage: the fastest kind. Each stage starts with `state`. */
export function stageOperator<A, S, T, R>(
  name: string,
  kind: Behavior<A, S, T, R>,
  arg: NoInfer<A>,
  state?: unknown,
): Untyped {
  const origin = hooks.onAssembly && new Error();
  return (source) =>
    assemble<never>(name, attachStage, { source: checkSource(name, source), behavior: kind, arg, state }, origin);
}

function attachStage(this: Flowable<unknown>, sink: Sink<never>): void {
  let link = this.data as Link;
  for (; ; link = link.source.data as Link) {
    sink = new Stage(sink as Sink<unknown>, link.behavior, link.arg, link.state);
    if (link.source.attach !== attachStage) return link.source.attach(sink as Sink<unknown>);
  }
}
