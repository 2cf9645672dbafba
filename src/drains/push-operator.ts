import { Outlet, type Overflow, type Producer } from './outlet.js';
import type { Receiver } from '../stages/sinks.js';
import { IDLE, type Sink, type Upstream } from '../stages/stage.js';

/**
 * The base of an operator that emits at its own pace, or on signals from a timer or a second stream: it pushes into an
 * {@link Outlet}. By default it asks its upstream for everything.
 */
export abstract class PushOperator<T, R> implements Receiver<T>, Producer {
  protected upstream: Upstream = IDLE;
  protected readonly out: Outlet<R>;

  constructor(downstream: Sink<R>, name: string, overflow?: Overflow<R>) {
    this.out = new Outlet(downstream, name, this, overflow);
  }

  abstract onNext(value: T): void;

  onSubscribe(upstream: Upstream): void {
    this.upstream = upstream;
    this.out.open();
    if (!this.out.closed) this.start();
  }

  onError(error: unknown): void {
    this.out.onError(error);
  }

  onComplete(): void {
    this.out.onComplete();
  }

  /** Override it to stop timers and other streams too. */
  stop(): void {
    this.upstream.cancel();
  }

  /** Runs before the upstream emits, unless the downstream has already cancelled. */
  protected start(): void {
    this.upstream.request(Infinity);
  }
}
