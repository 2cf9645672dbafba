import type { LateListener } from '../../schedulers/threads/thread.js';
import { SpscLinkedArrayQueue } from '../../src/queues/spsc-linked-array-queue.js';
import type { Discard } from '../../src/stages/discard.js';
import type { MapReply } from './messages.js';

/**
 * The items that `mapOnThreads` has on one thread, kept only for a `doOnDiscard`. Once the flow has no more use for
 * them, that gets the result of each that has one, and otherwise the item.
 */
export class PendingItems implements LateListener<MapReply> {
  private readonly items = new SpscLinkedArrayQueue<unknown>();

  constructor(private readonly discard: Discard) {}

  add(items: unknown[]): void {
    for (const item of items) this.items.offer(item);
  }

  /** Forgets the oldest, which have their outcome. */
  remove(count: number): void {
    for (; count > 0; count--) this.items.poll();
  }

  receive(reply: MapReply): void {
    if (reply[0] === 'results') {
      this.remove(reply[1].length);
      for (const result of reply[1]) this.discard(result);
    } else if (reply[0] === 'last call' && !this.items.isEmpty()) {
      // The others need not wait for a call that may never end.
      const running = this.items.poll();
      this.end();
      this.items.offer(running);
    }
  }

  end(): void {
    while (!this.items.isEmpty()) this.discard(this.items.poll());
  }
}
