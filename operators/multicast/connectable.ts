import { checkOptionalFunction, invalidArgument } from '../../src/core/arguments.js';
import { assemble, checkSource } from '../../src/core/assembly.js';
import type { Cardinality } from '../../src/core/cardinality.js';
import type { Disposable } from '../../src/core/disposable.js';
import { Flowable, isFlowable } from '../../src/core/flowable.js';
import { reportUnhandled } from '../../src/core/report.js';
import { COMPLETE } from '../../src/core/sentinels.js';
import { Connection, type ConnectedHub } from './connection.js';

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
  private readonly makeHub: () => ConnectedHub<unknown>;

  /** @internal */
  constructor(name: string, source: Flowable<T>, makeHub: () => ConnectedHub<unknown>) {
    // The assembly hook may replace what it is shown, so it is shown the stream without `connect`.
    const shared = assemble<unknown>(name, (sink) => this.current().hub!.attach(sink)) as Flowable<T>;
    super((sink) => shared.attach(sink));
    this.source = checkSource(name, source);
    this.makeHub = makeHub;
  }

  /** @internal The source of the current run has completed. */
  get hasCompleted(): boolean {
    return this.connection?.hub?.ending === COMPLETE;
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
    if (!this.connection?.hub) this.connection = new Connection(this.makeHub());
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
