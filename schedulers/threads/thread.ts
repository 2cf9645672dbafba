import type { Envelope, Port } from './envelope.js';
import { spawn, type Loss, type WorkerHandle, type WorkerOwner } from './spawn.js';

/** A flow's end of its conversation with a thread. */
export interface Channel<Out> extends Port<Out> {
  /** Stops the work in the thread. Nothing is heard or sent after it. */
  close(): void;
}

/** Hears from a {@link Channel}. It must not throw. */
export interface Listener<In> {
  receive(message: In): void;
  /** The thread is gone, and the channel with it. */
  lose(loss: Loss): void;
}

/**
 * How long a process waits for a worker to fall idle after its last channel, so that clean-up can finish. It is bounded
 * because cancelled work may never return, and a module may keep a timer or a socket.
 */
const GRACE_MS = 1000;

/** One worker, shared by any number of channels. It keeps the process alive only while it works for one. */
export class Thread implements WorkerOwner {
  lost = false;
  private readonly worker: WorkerHandle;
  private readonly listeners = new Map<number, Listener<never>>();
  private grace: ReturnType<typeof setTimeout> | undefined = undefined;
  private lastId = 0;
  private sent = 0;
  private held = true;

  constructor(maxHeapMb: number | undefined) {
    this.worker = spawn(this, maxHeapMb);
  }

  open<Out, In>(listener: Listener<In>): Channel<Out> {
    const id = ++this.lastId;
    this.listeners.set(id, listener);
    return {
      send: (message, transfer) => void (this.listeners.has(id) && this.post(['message', id, message], transfer)),
      close: () => this.close(id),
    };
  }

  receive(envelope: Envelope): void {
    switch (envelope[0]) {
      case 'message':
        return this.listeners.get(envelope[1])?.receive(envelope[2] as never);
      case 'idle':
        return envelope[1] === this.sent ? this.hold(false) : undefined;
      case 'exit':
        return void this.lose({ reason: 'a thread closed itself', code: 'ERR_THREAD_EXIT' });
    }
  }

  /** Ends the worker and fails its channels. */
  lose(loss: Loss): Promise<unknown> {
    this.lost = true;
    this.hold(true);
    const ended = this.worker.terminate();
    clearTimeout(this.grace);
    for (const [id, listener] of this.listeners) {
      this.listeners.delete(id);
      listener.lose(loss);
    }
    return ended;
  }

  private close(id: number): void {
    if (!this.listeners.delete(id) || this.lost) return;
    this.post(['close', id]);
    clearTimeout(this.grace);
    this.grace = setTimeout(() => this.listeners.size === 0 && this.hold(false), GRACE_MS);
    this.grace.unref?.();
  }

  private post(envelope: Envelope, transfer?: readonly object[]): void {
    this.worker.post(envelope, transfer);
    this.sent++;
    this.hold(true);
  }

  private hold(held: boolean): void {
    held ||= this.lost;
    if (held !== this.held) this.worker.hold((this.held = held));
  }
}
