import { checkOptionalFunction, invalidArgument } from '../../src/errors/arguments.js';
import { assemble, checkSource } from '../../src/flowable/assembly.js';
import type { Cardinality } from '../../src/flowable/cardinality.js';
import type { Disposable } from '../../src/disposables/disposable.js';
import { Flowable, isFlowable } from '../../src/flowable/flowable.js';
import { reportUnhandled } from '../../src/errors/report.js';
import { COMPLETE } from '../../src/protocol/sentinels.js';
import { Connection, type ConnectedMulticaster } from './connection.js';

/**
 * A stream whose subscribers share one run of its source. Subscribing does not start that run; `connect` does.
 * {@link publish} and {@link replay} make one.
 */
export class ConnectableFlowable<out T, out C extends Cardinality = Cardinality> extends Flowable<T, C> {
  /** @internal */
  private readonly source: Flowable<unknown>;
  /** @internal */
  private connection: Connection<unknown> | undefined = undefined;
  /** @internal */
  private readonly makeMulticaster: () => ConnectedMulticaster<unknown>;

  /** @internal */
  constructor(name: string, source: Flowable<T>, makeMulticaster: () => ConnectedMulticaster<unknown>) {
    // The assembly hook may replace what it is shown, so it is shown the stream without `connect`.
    const shared = assemble<unknown>(name, (sink) => this.current().multicaster!.attach(sink)) as Flowable<T>;
    const parent = checkSource(name, source);
    super((sink) => shared.attach(sink), undefined, name, parent, true);
    this.source = parent;
    this.makeMulticaster = makeMulticaster;
  }

  /** @internal The source of the current run has completed. */
  get hasCompleted(): boolean {
    return this.connection?.multicaster?.ending === COMPLETE;
  }

  /**
   * Subscribes to the source, unless that is already done, and returns the connection. After the source has ended, it
   * starts a new run.
   *
   * Disposing the connection cancels the source and resets. Its subscribers get no terminal signal, and take no part in
   * the next run; to end them, put `takeUntil` before the connectable.
   *
   * @param onConnect Gets the connection before the source starts, in time to stop a synchronous one.
   */
  connect(onConnect?: (connection: Disposable) => void): Disposable {
    checkOptionalFunction('connect', 'onConnect', onConnect);
    this.reset();
    const connection = this.current();
    try {
      onConnect?.(connection);
    } catch (error) {
      reportUnhandled(error);
    }
    connection.start(this.source);
    return connection;
  }

  /**
   * Forgets a run that has ended, so that new subscribers wait for the next `connect` rather than get the old items and
   * terminal signal. While a run is going, it does nothing.
   */
  reset(): void {
    if (this.connection?.isDisposed) this.connection.dispose();
  }

  /** @internal */
  private current(): Connection<unknown> {
    if (!this.connection?.multicaster) this.connection = new Connection(this.makeMulticaster());
    return this.connection;
  }
}

/** An operator that starts and stops a connectable by itself. */
export type ConnectingOperator<T> = <C extends Cardinality>(source: ConnectableFlowable<T, C>) => Flowable<T, C>;

/** Checks an operator's source by its methods, because it may come from another copy of the package. */
export function checkConnectable(operator: string, source: ConnectableFlowable<unknown>): void {
  if (!isFlowable(source) || typeof source.connect !== 'function') {
    throw invalidArgument(operator, 'source', 'a connectable, from publish() or replay()', source);
  }
}
