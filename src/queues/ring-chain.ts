/** Rings double up to this size, so a short queue is small and a drained one keeps little. */
const LARGEST_RING = 1024;

export interface Ring<T> {
  /** A power of two of them. */
  readonly slots: (T | undefined)[];
  head: number;
  filled: number;
  next: Ring<T> | undefined;
}

/**
 * The queue under both public ones: a chain of ring buffers that grows without copying and lets each ring go once it is
 * read. It has only what every bundle needs.
 */
export class RingChain<T> {
  /** @internal */
  stored = 0;
  /** @internal */
  oldest: Ring<T> | undefined = undefined;
  /** @internal */
  newest: Ring<T> | undefined = undefined;
  /** @internal */
  readonly firstRing: number;

  /** @internal */
  constructor(firstRing = 8) {
    this.firstRing = firstRing;
  }

  /** Adds a value. */
  offer(value: T): boolean {
    let ring = this.newest;
    if (ring === undefined || ring.filled === ring.slots.length) {
      const slots = new Array<T>(ring ? Math.min(ring.filled * 2, LARGEST_RING) : this.firstRing);
      const added = { slots, head: 0, filled: 0, next: undefined };
      this.newest = ring = ring ? (ring.next = added) : (this.oldest = added);
    }
    ring.slots[(ring.head + ring.filled++) & (ring.slots.length - 1)] = value;
    this.stored++;
    return true;
  }

  /** Removes and returns the oldest value, or returns `ifEmpty`. */
  poll<E = undefined>(ifEmpty?: E): T | E {
    if (this.stored === 0) return ifEmpty as E;
    const ring = this.oldest!;
    const { slots, head } = ring;
    const value = slots[head] as T;
    slots[head] = undefined;
    ring.head = (head + 1) & (slots.length - 1);
    this.stored--;
    if (--ring.filled === 0 && ring.next) this.oldest = ring.next;
    return value;
  }
}
