interface Entry<T> {
  readonly time: number;
  readonly order: number;
  readonly item: T;
}

function before<T>(a: Entry<T>, b: Entry<T>): boolean {
  return a.time < b.time || (a.time === b.time && a.order < b.order);
}

/** A binary heap of items by time; those with the same time keep their order. */
export class Agenda<T> {
  private readonly heap: Entry<T>[] = [];
  private added = 0;

  add(time: number, item: T): void {
    const heap = this.heap;
    const entry = { time, order: this.added++, item };
    let at = heap.length;
    for (let parent; at > 0 && before(entry, heap[(parent = (at - 1) >> 1)]!); at = parent) heap[at] = heap[parent]!;
    heap[at] = entry;
  }

  /** Removes the earliest entry, unless it is later than `limit`. */
  takeDue(limit: number): Entry<T> | undefined {
    const heap = this.heap;
    const first = heap[0];
    if (first === undefined || first.time > limit) return undefined;
    const last = heap.pop()!;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && before(heap[child + 1]!, heap[child]!)) child++;
      if (before(last, heap[child]!)) break;
      heap[at] = heap[child]!;
      at = child;
    }
    if (last !== first) heap[at] = last;
    return first;
  }
}
