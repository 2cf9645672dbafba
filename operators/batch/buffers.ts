import { Outlet, type Producer } from '../../src/drains/outlet.js';
import { checkBoolean, checkOptions } from '../../src/errors/arguments.js';
import { COMPLETE } from '../../src/protocol/sentinels.js';
import { discarderOf } from '../../src/stages/discard.js';
import { IDLE, type Sink, type Upstream } from '../../src/stages/stage.js';
import type { Output } from './batcher.js';
import { HeldError } from './held-error.js';

/** The option of {@link bufferCount} and {@link bufferTime}. */
export interface FlushOnErrorOptions {
  /**
   * Emits the open arrays before the source's error, as completion does. An operator that follows gets the error only
   * when it asks for more, so `concatMap` finishes the last array first.
   */
  flushOnError?: boolean | undefined;
}

export function flushOnErrorOption(operator: string, options: FlushOnErrorOptions | undefined): boolean {
  const { flushOnError = false } = checkOptions(operator, options);
  return checkBoolean(operator, 'flushOnError', flushOnError);
}

/** Emits each batch as an array when it closes. */
export class Buffers implements Output<unknown[]>, Producer {
  private readonly out: Outlet<unknown[]>;
  private source: Upstream = IDLE;
  /** Items requested from the source that have not come. */
  private expected = 0;
  /** Empty arrays since the last one with items. */
  private empties = 0;
  /** Only for a `doOnDiscard`: the items that are in open arrays and in no closed one, by their place in the source. */
  private readonly unsent: Map<number, unknown> | undefined;
  /** The place of the item that comes next, and that of the newest one in an array. */
  private place = 0;
  private newest = -1;
  private held: HeldError<unknown[]> | undefined = undefined;

  /** It asks for `pace` items at a time, and not while an array with items waits for demand. */
  constructor(
    downstream: Sink<unknown[]>,
    private readonly name: string,
    private readonly emitEmpty: boolean,
    private readonly pace: number,
    private readonly flushOnError: boolean,
  ) {
    this.out = new Outlet(downstream, name, this);
    this.unsent = discarderOf(downstream) && new Map();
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
    this.newest = this.place;
    this.unsent?.set(this.place, value);
  }

  close(items: unknown[]): void {
    if (this.out.closed || (items.length === 0 && !this.emitEmpty)) return;
    for (let i = 0; this.unsent && i < items.length; i++) this.unsent.delete(this.newest - i);
    this.empties = items.length === 0 ? this.empties + 1 : 0;
    this.out.onNext(items);
  }

  consumed(): void {
    this.place++;
    if (--this.expected === 0) this.onRequest();
  }

  end(signal: unknown, open: unknown[][]): void {
    if (signal === COMPLETE || this.flushOnError) for (const items of open) this.close(items);
    if (signal === COMPLETE) this.out.onComplete();
    else if (this.flushOnError) this.held = new HeldError(this.out, signal);
    else this.out.onError(signal);
    this.held?.sendIfDue();
  }

  /** With no limit to a batch it has asked for everything, so nothing can slow it. */
  liveSource(): string | undefined {
    return this.pace === Infinity ? this.name : this.source.liveSource?.();
  }

  onRequest(): void {
    if (this.held) return this.held.sendIfDue();
    if (this.expected > 0 || this.out.closed) return;
    if (-this.out.credit > this.empties && this.liveSource() === undefined) return;
    this.source.request((this.expected = this.pace));
  }

  stop(): void {
    const discard = this.unsent && discarderOf(this.out.downstream);
    this.source.cancel();
    this.unsent?.forEach((item) => discard?.(item));
    this.unsent?.clear();
  }
}
