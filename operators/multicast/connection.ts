import { BaseDisposable } from '../../src/core/disposable.js';
import type { Flowable } from '../../src/core/flowable.js';
import { COMPLETE } from '../../src/core/sentinels.js';
import { behavior, NO_SINK, Stage, type Sink } from '../../src/core/stage.js';
import type { Exchange } from '../../src/subjects/hub.js';

/** An exchange that a {@link Connection} can feed. */
export interface ConnectedHub<T> extends Exchange<T> {
  /** The terminal signal has been sent, or is ready for each subscriber to read. */
  readonly ended: boolean;
  /** Drops the items that were read ahead. */
  abandon?(): void;
}

/** One run of a source into a hub. It exists before the run starts, so that it can stop a synchronous source. */
export class Connection<T> extends BaseDisposable {
  /** Both are let go on dispose, so that a kept handle holds no items. */
  hub: ConnectedHub<T> | undefined;
  private sink: Sink<T> | undefined;
  started = false;
  /** Called after the hub has been given the source's terminal signal. */
  onEnd: (() => void) | undefined = undefined;

  constructor(hub: ConnectedHub<T>) {
    super();
    this.hub = hub;
    this.sink = new Stage(NO_SINK, feeding, hub as ConnectedHub<unknown>, this);
  }

  /** Disposed, or ended by the source. */
  get isDisposed(): boolean {
    return this.hub?.ended ?? true;
  }

  start(source: Flowable<T>): void {
    if (this.started || !this.sink) return;
    this.started = true;
    source.attach(this.sink);
  }

  dispose(): void {
    const { hub, sink } = this;
    this.hub = this.sink = undefined;
    hub?.abandon?.();
    sink?.cancel();
  }
}

const feeding = /* @__PURE__ */ behavior<ConnectedHub<unknown>, Connection<unknown>>({
  onNext(value): void {
    if (!this.done) this.arg.onNext(value);
  },
  start: (stage) => stage.arg.onSubscribe(stage),
  error: end,
  complete: (stage) => end(stage, COMPLETE),
});

function end(stage: Stage<ConnectedHub<unknown>, Connection<unknown>>, signal: unknown): void {
  stage.arg.end(signal);
  stage.state.onEnd?.();
}
