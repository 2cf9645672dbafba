import type { Writable } from 'node:stream';
import type { Discard } from '../../src/stages/discard.js';

type Callback = (error?: Error | null) => void;

/** Writes to a stream, and discards the items that its `_write` will never get. Only a `doOnDiscard` needs it. */
export class UnwrittenItems {
  /** The items by the callbacks of their writes. The stream's own buffer may hold them converted to bytes. */
  private readonly items = new Map<Callback, unknown>();

  constructor(
    private readonly stream: Writable & { writableBuffer?: { callback: Callback }[] },
    private readonly onWritten: Callback,
    private readonly discard: Discard,
  ) {}

  write(item: unknown): boolean {
    const { stream, items } = this;
    const callback: Callback = (error) => {
      // An error makes the writer look for what is buffered, which this item may be.
      this.onWritten(error);
      items.delete(callback);
    };
    if (stream.destroyed || stream.writableEnded) this.discard(item);
    else items.set(callback, item);
    try {
      return stream.write(item, callback);
    } catch (error) {
      this.giveUp(callback);
      throw error;
    }
  }

  /** For a stream that is about to drop its buffer. */
  discardBuffered(): void {
    for (const { callback } of this.stream.writableBuffer ?? []) this.giveUp(callback);
  }

  private giveUp(callback: Callback): void {
    const item = this.items.get(callback);
    if (this.items.delete(callback)) this.discard(item);
  }
}
