import { SpscLinkedArrayQueue } from '../../src/queues/spsc-linked-array-queue.js';

/** A queue that knows when each item came. */
export class TimedQueue<T> {
  /** Pairs of a time and an item. */
  private readonly pairs = new SpscLinkedArrayQueue<number | T>();

  get size(): number {
    return this.pairs.size / 2;
  }

  /** `Infinity` when it is empty. */
  get oldestTime(): number {
    return this.pairs.peek(Infinity) as number;
  }

  offer(value: T, time: number): void {
    this.pairs.offerPair(time, value);
  }

  /** Removes the oldest item. There must be one. */
  poll(): T {
    this.pairs.poll();
    return this.pairs.poll() as T;
  }

  clear(): void {
    this.pairs.clear();
  }
}
