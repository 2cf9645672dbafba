import { BaseDisposable } from '../../src/disposables/disposable.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { COMPLETE } from '../../src/protocol/sentinels.js';
import { behavior, NO_SINK, Stage, type Sink } from '../../src/stages/stage.js';
import type { MulticastSource } from '../../src/subjects/multicaster.js';

/** A multicaster that a {@link Connection} can feed. */
export interface ConnectedMulticaster<T> extends MulticastSource<T> {
  /** The terminal signal has been sent, or is ready for each subscriber to read. */
  readonly ended: boolean;
  /** Drops the items that were read ahead. */
  abandon?(): void;
}

/** One run of a source into a multicaster. It exists before the run starts, so that it can stop a synchronous source. */
export class Connection<T> extends BaseDisposable {
  /** Both are let go on dispose, so that a kept handle holds no items. */
  multicaster: ConnectedMulticaster<T> | undefined;
  private sink: Sink<T> | undefined;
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
    const { multicaster, sink } = this;
    this.multicaster = this.sink = undefined;
    multicaster?.abandon?.();
    sink?.cancel();
  }
}

const feeding = /* @__PURE__ */ behavior<ConnectedMulticaster<unknown>, Connection<unknown>>({
  onNext(value): void {
    if (!this.done) this.arg.onNext(value);
  },
  start: (stage) => stage.arg.onSubscribe(stage),
  error: end,
  complete: (stage) => end(stage, COMPLETE),
});

function end(stage: Stage<ConnectedMulticaster<unknown>, Connection<unknown>>, signal: unknown): void {
  stage.arg.end(signal);
  stage.state.onEnd?.();
}
