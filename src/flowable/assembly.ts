import { invalidArgument } from '../errors/arguments.js';
import { nameOf, type Label } from '../stages/label.js';
import { compiler } from '../stages/rule.js';
import { Flowable, isFlowable } from './flowable.js';
import { hooks, type AssemblyHook } from '../protocol/hooks.js';
import { sinkOf, type Receiver } from '../stages/sinks.js';
import { Stage, type Behavior, type Sink } from '../stages/stage.js';

/** An operator that fits any signature: cardinalities exist only in types, so each operator declares its own. */
export type Untyped<T = unknown, R = never> = (source: Flowable<T>) => Flowable<R, never>;

/** Set `recording` to keep the stack of each call that builds a stage. */
export const origins = { recording: false };

function labelOf(name: string): Label {
  return hooks.onAssembly || origins.recording ? { name, origin: new Error() } : name;
}

/** Shows a new Flowable to the assembly hook. */
function announce<T>(flowable: Flowable<T>): Flowable<T, never> {
  const { label } = flowable;
  const hook = hooks.onAssembly as AssemblyHook | undefined;
  const { origin } = label as { origin?: Error };
  return (hook?.(flowable, nameOf(label), origin) ?? flowable) as Flowable<T, never>;
}

/** Builds a source, or, with a `parent`, an operator's result. */
export function assemble<T>(
  name: string,
  start: (this: Flowable<T>, sink: Sink<T>) => void,
  data?: unknown,
  parent?: Flowable<unknown>,
  live?: boolean,
): Flowable<T, never> {
  return announce(new Flowable<T>(start, data, labelOf(name), parent, live));
}

/** Builds a source that cannot be slowed. */
export function assembleLive<T>(name: string, start: (sink: Sink<T>) => void): Flowable<T, never> {
  return assemble(name, start, undefined, undefined, true);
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
  const label = labelOf(name);
  return (input) => {
    const source = checkSource(name, input);
    return announce(new Flowable<R>((downstream) => attach(source, downstream), undefined, label, source));
  };
}

/** An operator whose subscriber is a class. */
export function receiverOperator<T, R>(name: string, make: (downstream: Sink<R>) => Receiver<T>): Untyped<T, R> {
  return operator(name, (source, downstream) => {
    const receiver = make(downstream);
    source.attach(sinkOf(downstream, receiver));
    receiver.attached?.();
  });
}

/** The `data` of a stream that a {@link stageOperator} made. */
export interface Link {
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
  const label = labelOf(name);
  const link = { behavior: kind, arg, state };
  return (source) => announce(new Flowable<never>(attachStage, link, label, checkSource(name, source)));
}

export function attachStage(this: Flowable<unknown>, sink: Sink<never>): void {
  if (compiler.runDirect?.(this, sink)) return;
  for (let { data, parent } = this; ; { data, parent } = parent!) {
    const link = data as Link;
    sink = new Stage(sink as Sink<unknown>, link.behavior, link.arg, link.state);
    if (parent!.start !== attachStage) return parent!.attach(sink as Sink<unknown>);
    sink.label = parent!.label;
  }
}
