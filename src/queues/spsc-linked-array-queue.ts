import { invalidArgument } from '../errors/arguments.js';
import { RingChain } from './ring-chain.js';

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
export class SpscLinkedArrayQueue<T> extends RingChain<T> {
  /** @param initialCapacity The size of the first ring. */
  constructor(initialCapacity?: number) {
    super(initialCapacity === undefined ? undefined : ringSize('SpscLinkedArrayQueue', initialCapacity));
  }

  get size(): number {
    return this.stored;
  }

  isEmpty(): boolean {
    return this.stored === 0;
  }

  /** Adds two values. */
  offerPair(first: T, second: T): boolean {
    return this.offer(first) && this.offer(second);
  }

  /** Returns the oldest value and leaves it in place, or returns `ifEmpty`. */
  peek<E = undefined>(ifEmpty?: E): T | E {
    return (this.stored === 0 ? ifEmpty : this.oldest!.slots[this.oldest!.head]) as T | E;
  }

  clear(): void {
    this.oldest = this.newest = undefined;
    this.stored = 0;
  }

  /** @internal Replaces the newest value of a queue that is not empty, and returns the old one. */
  replaceNewest(value: T): T {
    const { slots, head, filled } = this.newest!;
    const slot = (head + filled - 1) & (slots.length - 1);
    const replaced = slots[slot] as T;
    slots[slot] = value;
    return replaced;
  }
}

/** Checks a capacity, and rounds it up to a power of two. */
export function ringSize(queue: string, capacity: number): number {
  if (!(Number.isInteger(capacity) && capacity > 0 && capacity <= 2 ** 30)) {
    throw invalidArgument(queue, 'capacity', 'an integer from 1 to 2^30', capacity, RangeError);
  }
  return 1 << (32 - Math.clz32(capacity - 1));
}
