import { Outlet, type Producer } from '../../src/drains/outlet.js';
import { COMPLETE } from '../../src/protocol/sentinels.js';
import { IDLE, type Sink, type Upstream } from '../../src/stages/stage.js';
import type { Output } from './batcher.js';

/** Emits each batch as an array when it closes. */
export class Buffers implements Output<unknown[]>, Producer {
  private readonly out: Outlet<unknown[]>;
  private source: Upstream = IDLE;
  /** Items requested from the source that have not come. */
  private expected = 0;
  /** Empty arrays since the last one with items. */
  private empties = 0;

  /** It asks for `pace` items at a time, and not while an array with items waits for demand. */
  constructor(
    downstream: Sink<unknown[]>,
    private readonly name: string,
    private readonly emitEmpty: boolean,
    private readonly pace: number,
  ) {
    this.out = new Outlet(downstream, name, this);
  }

  start(source: Upstream): void {
    this.source = source;
    this.out.open();
    this.onRequest();
  }

  open(): unknown[] {
    return [];
  }

  add(items: unknown[], value: unknown): void {
    items.push(value);
  }

  close(items: unknown[]): void {
    if (items.length === 0 && !this.emitEmpty) return;
    this.empties = items.length === 0 ? this.empties + 1 : 0;
    this.out.onNext(items);
  }

  consumed(): void {
    if (--this.expected === 0) this.onRequest();
  }

  end(signal: unknown, open: unknown[][]): void {
    if (signal !== COMPLETE) return this.out.onError(signal);
    for (const items of open) this.close(items);
    this.out.onComplete();
  }

  /** With no limit to a batch it has asked for everything, so nothing can slow it. */
  liveSource(): string | undefined {
    return this.pace === Infinity ? this.name : this.source.liveSource?.();
  }

  onRequest(): void {
    if (this.expected > 0 || this.out.closed) return;
    if (-this.out.credit > this.empties && this.liveSource() === undefined) return;
    this.source.request((this.expected = this.pace));
  }

  stop(): void {
    this.source.cancel();
  }
}
