import { messageSender, type Envelope, type Port } from './envelope.js';
import { cloneLoss, spawn, type Loss, type WorkerHandle, type WorkerOwner } from './spawn.js';

/** A flow's end of its conversation with a thread. */
export interface Channel<Out> extends Port<Out> {
  /** Stops the work in the thread. Nothing is sent after it, and only `late` hears what the work leaves. */
  close(late?: LateListener<never>): void;
}

/** Hears from a {@link Channel}. It must not throw. */
export interface Listener<In> {
  receive(message: In): void;
  /** The channel is gone: its thread has ended, or one of its messages could not be read. */
  lose(loss: Loss): void;
}

/** Hears from a channel that is closing. It must not throw. */
export interface LateListener<In> {
  receive(message: In): void;
  /** Nothing more will come. */
  end(): void;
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
  private readonly closing = new Map<number, LateListener<never>>();
  private readonly send = messageSender((envelope, transfer) => this.post(envelope, transfer));
  /** The channel that the worker is sending on. */
  private current = 0;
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
      send: (message, transfer) => {
        if (this.listeners.has(id)) this.send(id, message, transfer);
      },
      close: (late) => this.close(id, late),
    };
  }

  receive(envelope: Envelope): void {
    switch (envelope[0]) {
      case 'message':
        return (this.listeners.get(envelope[1]) ?? this.closing.get(envelope[1]))?.receive(envelope[2] as never);
      case 'channel':
        this.current = envelope[1];
        return;
      case 'closed':
        return this.forget(envelope[1]);
      case 'refused':
        return this.fail(envelope[1], cloneLoss('args', envelope[2]));
      case 'idle':
        return envelope[1] === this.sent ? this.hold(false) : undefined;
      case 'exit':
        return void this.lose({ reason: 'a thread closed itself', code: 'ERR_THREAD_EXIT' });
    }
  }

  unreadable(cause: unknown): void {
    this.forget(this.current);
    this.fail(this.current, cloneLoss('a result', cause));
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
    for (const id of this.closing.keys()) this.forget(id);
    return ended;
  }

  private fail(id: number, loss: Loss): void {
    this.listeners.get(id)?.lose(loss);
    this.close(id);
  }

  private forget(id: number): void {
    const late = this.closing.get(id);
    this.closing.delete(id);
    late?.end();
  }

  private close(id: number, late?: LateListener<never>): void {
    if (!this.listeners.delete(id) || this.lost) return late?.end();
    if (late) this.closing.set(id, late);
    this.post(['close', id, late !== undefined]);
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
