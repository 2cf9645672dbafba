import { ringSize, SpscLinkedArrayQueue } from './spsc-linked-array-queue.js';

/**
 * A first-in, first-out ring buffer of fixed capacity. It holds any value, `undefined` and `null` included, so `poll`
 * and `peek` take the value to return when it is empty.
 *
 * @example
 * ```ts
 * import { SpscArrayQueue } from 'rxflume';
 *
 * const queue = new SpscArrayQueue<string>(2);
 * console.log(queue.offer('a'), queue.offer('b'), queue.offer('c')); // true true false
 * console.log(queue.poll(), queue.poll(), queue.poll('empty')); // a b empty
 * ```
 */
export class SpscArrayQueue<T> extends SpscLinkedArrayQueue<T> {
  /** The capacity asked for, rounded up to a power of two. */
  readonly capacity: number;

  constructor(capacity: number) {
    super(ringSize('SpscArrayQueue', capacity));
    this.capacity = this.firstRing;
  }

  /** Adds a value. Returns false when the queue is full. */
  override offer(value: T): boolean {
    return this.stored < this.capacity && super.offer(value);
  }

  /** Adds both values or, when there is no room for both, neither. */
  override offerPair(first: T, second: T): boolean {
    return this.stored + 1 < this.capacity && super.offerPair(first, second);
  }
}
