import { SpscArrayQueue } from './spsc-array-queue.js';

/** Rings double up to this size, so a short queue is small and a drained one keeps little. */
const LARGEST_RING = 1024;

/**
 * A first-in, first-out queue without a bound: a chain of ring buffers that grows without copying and lets each ring
 * go once it is read.
 *
 * @example
 * ```ts
 * import { SpscLinkedArrayQueue } from 'rxflume';
 *
 * const queue = new SpscLinkedArrayQueue<number>();
 * for (let i = 0; i < 5000; i++) queue.offer(i);
 * console.log(queue.size, queue.poll(), queue.peek()); // 5000 0 1
 * ```
 */
export class SpscLinkedArrayQueue<T> {
  private head: SpscArrayQueue<T>;
  private tail: SpscArrayQueue<T>;
  private count = 0;

  /** @param initialCapacity The size of the first ring. */
  constructor(initialCapacity = 8) {
    this.head = this.tail = new SpscArrayQueue(initialCapacity);
  }

  get size(): number {
    return this.count;
  }

  isEmpty(): boolean {
    return this.count === 0;
  }

  /** Adds a value. Always returns true. */
  offer(value: T): boolean {
    const tail = this.tail;
    this.count++;
    return (
      tail.offer(value) ||
      (this.tail = tail.next = new SpscArrayQueue(Math.min(tail.capacity * 2, LARGEST_RING))).offer(value)
    );
  }

  /** Adds two values. Always returns true. */
  offerPair(first: T, second: T): boolean {
    return this.offer(first) && this.offer(second);
  }

  /** Removes and returns the oldest value. */
  poll<E = undefined>(ifEmpty?: E): T | E {
    if (this.count === 0) return ifEmpty as E;
    const head = this.head;
    const value = head.poll() as T;
    this.count--;
    if (head.next !== undefined && head.isEmpty()) this.head = head.next;
    return value;
  }

  /** Returns the oldest value and leaves it in place. */
  peek<E = undefined>(ifEmpty?: E): T | E {
    return this.head.peek(ifEmpty);
  }

  clear(): void {
    (this.head = this.tail).clear();
    this.count = 0;
  }

  /** @internal Replaces the newest value of a queue that is not empty, and returns the old one. */
  replaceNewest(value: T): T {
    const replaced = this.tail.pop();
    this.tail.offer(value);
    return replaced;
  }
}
