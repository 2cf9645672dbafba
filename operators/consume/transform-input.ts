import { checkFunction } from '../../src/errors/arguments.js';
import { FlumeError } from '../../src/errors/errors.js';
import { Flowable } from '../../src/flowable/flowable.js';
import { PullDrain, type PullSource } from '../../src/drains/pull-drain.js';
import { EMPTY, type Empty } from '../../src/protocol/sentinels.js';
import { discarderOf, type Discard } from '../../src/stages/discard.js';
import { refuse } from '../../src/stages/sinks.js';
import type { Sink } from '../../src/stages/stage.js';
import { innerOf } from '../sources/input.js';

/** Any operator from items of `T` to items of `R`. */
export interface TransformOperator<T, R> {
  (source: Flowable<T>): Flowable<R>;
  /** Every function has it. Against a bare signature, the compiler infers no `T` from a generic operator. */
  readonly name: string;
}

/**
 * The writable side of a transform: it hands one written item at a time to an operator. An operator that subscribes
 * again, as `retry` does, goes on with the next item.
 */
export class TransformInput<T, R> implements PullSource<T> {
  /** What the operator makes of the written items. */
  readonly output: Flowable<R>;
  /** Takes the written items that the operator will never see, if it has a `doOnDiscard`. */
  discardItem: Discard | undefined = undefined;
  private puller: PullDrain<T> | undefined = undefined;
  private item: T | Empty = EMPTY;
  private onTaken: (() => void) | undefined = undefined;
  private ending: unknown = EMPTY;

  constructor(name: string, operator: TransformOperator<T, R>) {
    checkFunction(name, 'operator', operator);
    const start = (sink: Sink<T>): void => {
      if (!this.puller) return this.open(sink);
      const message = `${name}: the operator reads its source twice at once. Share the source with multicast`;
      refuse(sink, new FlumeError(message, 'ERR_STREAM_LOCKED'));
    };
    this.output = innerOf(name, operator(new Flowable<T>(start, undefined, name)));
  }

  /** Offers an item. Write the next one only after `onTaken` has been called. */
  write(item: T, onTaken: () => void): void {
    this.item = item;
    this.onTaken = onTaken;
    this.puller?.drain();
  }

  /** Ends the input with `COMPLETE` or an error, after the item on offer. */
  end(signal: unknown): void {
    this.ending = signal;
    this.puller?.drain();
  }

  /** Drops the item on offer, and lets its writer go on. */
  discard(): void {
    const item = this.item;
    this.item = EMPTY;
    if (item !== EMPTY) this.discardItem?.(item);
    this.acknowledge();
  }

  pull(): T | Empty {
    this.acknowledge();
    const item = this.item;
    this.item = EMPTY;
    return item;
  }

  settle(): void {
    this.acknowledge();
    if (this.item === EMPTY && this.ending !== EMPTY) this.puller?.end(this.ending);
  }

  release(): void {
    this.puller = undefined;
    // The operator may be in the middle of the last item.
    queueMicrotask(() => this.acknowledge());
  }

  private open(sink: Sink<T>): void {
    this.discardItem = discarderOf(sink);
    this.puller = new PullDrain(sink, this);
    this.puller.open();
  }

  /** Comes after the operator has seen the item, since the writer may then use its buffer again. */
  private acknowledge(): void {
    const onTaken = this.onTaken;
    if (this.item !== EMPTY) return;
    this.onTaken = undefined;
    onTaken?.();
  }
}
