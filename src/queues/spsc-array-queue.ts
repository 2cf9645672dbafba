import { invalidArgument } from '../core/arguments.js';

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
export class SpscArrayQueue<T> {
  /** The capacity asked for, rounded up to a power of two. */
  readonly capacity: number;
  /** @internal The ring that follows this one in a linked queue. */
  next: SpscArrayQueue<T> | undefined = undefined;
  private slots: (T | undefined)[] | undefined = undefined;
  private head = 0;
  private count = 0;

  constructor(capacity: number) {
    if (!(Number.isInteger(capacity) && capacity > 0 && capacity <= 2 ** 30)) {
      throw invalidArgument('SpscArrayQueue', 'capacity', 'an integer from 1 to 2^30', capacity, RangeError);
    }
    this.capacity = 1 << (32 - Math.clz32(capacity - 1));
  }

  get size(): number {
    return this.count;
  }

  isEmpty(): boolean {
    return this.count === 0;
  }

  /** Adds a value. Returns false when the queue is full. */
  offer(value: T): boolean {
    const capacity = this.capacity;
    if (this.count === capacity) return false;
    (this.slots ??= new Array<T>(capacity))[(this.head + this.count++) & (capacity - 1)] = value;
    return true;
  }

  /** Adds both values or, when there is no room for both, neither. */
  offerPair(first: T, second: T): boolean {
    return this.count + 1 < this.capacity && this.offer(first) && this.offer(second);
  }

  /** Removes and returns the oldest value. */
  poll<E = undefined>(ifEmpty?: E): T | E {
    if (this.count === 0) return ifEmpty as E;
    const slots = this.slots!;
    const head = this.head;
    const value = slots[head] as T;
    slots[head] = undefined;
    this.head = (head + 1) & (this.capacity - 1);
    this.count--;
    return value;
  }

  /** Returns the oldest value and leaves it in place. */
  peek<E = undefined>(ifEmpty?: E): T | E {
    return (this.count === 0 ? ifEmpty : this.slots![this.head]) as T | E;
  }

  clear(): void {
    this.slots = undefined;
    this.head = this.count = 0;
  }

  /** @internal Removes and returns the newest value of a queue that is not empty. */
  pop(): T {
    const slot = (this.head + --this.count) & (this.capacity - 1);
    const value = this.slots![slot] as T;
    this.slots![slot] = undefined;
    return value;
  }
}
