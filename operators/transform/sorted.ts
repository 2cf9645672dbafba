import { receiverOperator } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import type { Sink } from '../../src/stages/stage.js';
import { comparatorOf, sortFor, type Comparable, type Comparator } from '../reduce/order.js';
import { CollectingOperator } from './collecting-operator.js';

/**
 * Emits the items in order when the source completes. The sort is stable. By default numbers sort numerically, strings
 * by code unit and dates by time, with `NaN` last. As in `Array.prototype.sort`, `undefined` goes to the very end and
 * is not shown to `compare`.
 *
 * ```text
 * source     -3--1--2-|
 * sorted()   ---------(123|)
 * ```
 *
 * **Backpressure:** asks the source for everything, and holds all the items until they are requested.
 *
 * @example
 * ```ts
 * import { just, pipe, sorted } from 'rxflume';
 *
 * pipe(just(10, 9), sorted()).subscribe(console.log);
 * // 9
 * // 10
 * ```
 */
export function sorted<T>(compare: Comparator<T>): MappingOperator<T>;
export function sorted<T extends Comparable>(compare?: Comparator<T>): MappingOperator<T>;
export function sorted<T>(compare?: Comparator<T>): MappingOperator<T> {
  const order = comparatorOf('sorted', compare);
  return receiverOperator<T, T>('sorted', (downstream) => new Sorted(downstream, order));
}

class Sorted<T> extends CollectingOperator<T, Stack<T>> {
  constructor(
    downstream: Sink<T>,
    private readonly compare: Comparator<T>,
  ) {
    super(downstream, 'sorted', new Stack());
  }

  onNext(value: T): void {
    this.kept.items.push(value);
  }

  override onComplete(): void {
    try {
      sortFor(this.out, this.kept.items, this.compare).reverse();
    } catch (error) {
      return this.out.onError(error);
    }
    super.onComplete();
  }
}

/** An array that is emptied from its end. */
class Stack<T> {
  items: T[] = [];

  get size(): number {
    return this.items.length;
  }

  poll(): T | undefined {
    return this.items.pop();
  }

  clear(): void {
    this.items = [];
  }
}
