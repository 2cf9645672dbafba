import { checkFunction } from '../../src/core/arguments.js';
import { FlumeError } from '../../src/core/errors.js';
import { Flowable } from '../../src/core/flowable.js';
import { Pump, type Well } from '../../src/core/pump.js';
import { EMPTY, type Empty } from '../../src/core/sentinels.js';
import { refuse } from '../../src/core/sinks.js';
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
export class Intake<T, R> implements Well<T> {
  /** What the operator makes of the written items. */
  readonly output: Flowable<R>;
  private pump: Pump<T> | undefined = undefined;
  private item: T | Empty = EMPTY;
  private onTaken: (() => void) | undefined = undefined;
  private ending: unknown = EMPTY;

  constructor(name: string, operator: TransformOperator<T, R>) {
    checkFunction(name, 'operator', operator);
    const source = new Flowable<T>((sink) => {
      if (!this.pump) return (this.pump = new Pump(sink, this)).open();
      const message = `${name}: the operator reads its source twice at once. Share the source with multicast`;
      refuse(sink, new FlumeError(message, 'ERR_STREAM_LOCKED'));
    });
    this.output = innerOf(name, operator(source));
  }

  /** Offers an item. Write the next one only after `onTaken` has been called. */
  write(item: T, onTaken: () => void): void {
    this.item = item;
    this.onTaken = onTaken;
    this.pump?.drain();
  }

  /** Ends the input with `COMPLETE` or an error, after the item on offer. */
  end(signal: unknown): void {
    this.ending = signal;
    this.pump?.drain();
  }

  /** Drops the item on offer, and lets its writer go on. */
  discard(): void {
    this.item = EMPTY;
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
    if (this.item === EMPTY && this.ending !== EMPTY) this.pump?.end(this.ending);
  }

  release(): void {
    this.pump = undefined;
    // The operator may be in the middle of the last item.
    queueMicrotask(() => this.acknowledge());
  }

  /** Comes after the operator has seen the item, since the writer may then use its buffer again. */
  private acknowledge(): void {
    const onTaken = this.onTaken;
    if (this.item !== EMPTY) return;
    this.onTaken = undefined;
    onTaken?.();
  }
}
