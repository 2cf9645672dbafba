import { BaseDisposable } from '../../src/disposables/disposable.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { COMPLETE } from '../../src/protocol/sentinels.js';
import { announceCleanup } from '../../src/stages/cleanup.js';
import { both, type Discard } from '../../src/stages/discard.js';
import { behavior, NO_SINK, Stage, type Sink } from '../../src/stages/stage.js';
import type { MulticastSource } from '../../src/subjects/multicaster.js';
import type { SubscriberList } from '../../src/subjects/subscriber-list.js';

/** A multicaster that a {@link Connection} can feed. */
export interface ConnectedMulticaster<T> extends MulticastSource<T> {
  /** The terminal signal has been sent, or is ready for each subscriber to read. */
  readonly ended: boolean;
  readonly subscribers: SubscriberList<T>;
  /** Gives up the items that were read ahead, as if they were bound for `heir`. */
  abandon?(heir: Sink<never>): void;
}

/** One run of a source into a multicaster. It exists before the run starts, so that it can stop a synchronous source. */
export class Connection<T> extends BaseDisposable {
  /** Both are let go on dispose, so that a kept handle holds no items. */
  multicaster: ConnectedMulticaster<T> | undefined;
  sink: Sink<T> | undefined;
  started = false;
  /** Called after the multicaster has been given the source's terminal signal. */
  onEnd: (() => void) | undefined = undefined;

  constructor(multicaster: ConnectedMulticaster<T>) {
    super();
    this.multicaster = multicaster;
    this.sink = new Stage(NO_SINK, feeding, multicaster as ConnectedMulticaster<unknown>, this);
  }

  /** Disposed, or ended by the source. */
  get isDisposed(): boolean {
    return this.multicaster?.ended ?? true;
  }

  start(source: Flowable<T>): void {
    if (this.started || !this.sink) return;
    this.started = true;
    source.attach(this.sink);
  }

  dispose(): void {
    this.disposeFor(NO_SINK);
  }

  /** Disposes it for the last subscriber, who then awaits the source's clean-up and gets its discarded items. */
  disposeFor(heir: Sink<never>): void {
    const { multicaster, sink } = this;
    this.multicaster = this.sink = undefined;
    if (sink) (sink as Stage).downstream = heir as Sink<unknown>;
    multicaster?.abandon?.(heir);
    sink?.cancel();
  }
}

const feeding = /* @__PURE__ */ behavior<ConnectedMulticaster<unknown>, Connection<unknown>>({
  onNext(value): void {
    if (!this.done) this.arg.onNext(value);
  },
  start: (stage) => stage.arg.onSubscribe(stage),
  // A replay keeps whatever comes. The others ask for more by themselves when the source is live.
  excess: (stage) => stage.arg.abandon === undefined,
  cleanup(stage, cleanup): void {
    for (const sink of sinksOf(stage)) announceCleanup(sink, cleanup);
  },
  discard(stage): Discard | undefined {
    // Several subscribers, and the heir, may lead to one `doOnDiscard`. The heir's are found without this hook.
    const hooks = new Set(sinksOf(stage).flatMap(discardHooks));
    for (const hook of discardHooks(stage.downstream)) hooks.delete(hook);
    return [...hooks].reduce(both, undefined);
  },
  error: end,
  complete: (stage) => end(stage, COMPLETE),
});

function sinksOf(stage: Stage<ConnectedMulticaster<unknown>, Connection<unknown>>): Sink<never>[] {
  const sinks: Sink<never>[] = [];
  stage.arg.subscribers.forEach((member) => sinks.push(member.out.downstream));
  return sinks;
}

function discardHooks(sink: Sink<never>): (Discard | undefined)[] {
  const hooks: (Discard | undefined)[] = [];
  for (let stage = sink as Stage | undefined; stage; stage = stage.downstream as Stage | undefined) {
    hooks.push(stage.behavior.discard?.(stage));
  }
  return hooks;
}

function end(stage: Stage<ConnectedMulticaster<unknown>, Connection<unknown>>, signal: unknown): void {
  stage.arg.end(signal);
  stage.state.onEnd?.();
}
