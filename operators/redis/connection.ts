import { asyncScheduler } from '../../schedulers/async.js';
import { isLoading, isReconnecting, RESEND_DELAY, type RedisClient } from './client.js';

/** A subscription's own connection. A blocked read holds up every command behind it, and ends only with its socket. */
export class Connection {
  readonly client: RedisClient;
  private started = false;
  /** A socket is being opened. Version 5 of the client leaks it if it is destroyed meanwhile. */
  private dialing = false;
  private closed = false;
  private lastError: unknown = undefined;
  private wake: (() => void) | undefined = undefined;

  constructor(original: RedisClient) {
    this.client = original.duplicate();
    this.client.on('reconnecting', () => (this.dialing = true));
    this.client.on('connect', () => this.dialed());
    this.client.on('ready', () => this.wake?.());
    this.client.on('error', (error) => {
      this.lastError = error;
      this.dialed();
    });
  }

  /** Runs `commands` once connected, and again after each outage, until the client gives up or is closed. */
  async run<T>(commands: () => Promise<T>): Promise<T> {
    const { client } = this;
    if (!this.started) {
      this.started = this.dialing = true;
      await client.connect();
    }
    for (;;) {
      while (isReconnecting(client)) await this.change();
      if (!client.isOpen) throw this.lastError;
      try {
        return await commands();
      } catch (error) {
        if (isLoading(error) && !this.closed) await this.change(RESEND_DELAY);
        else if (!isReconnecting(client)) throw error;
      }
    }
  }

  /** Makes a `run` that is under way reject. */
  close(): void {
    this.closed = true;
    if (this.client.isOpen && !this.dialing) this.client.destroy();
    this.wake?.();
  }

  /** Waits for news of the connection, or for `timeout`. */
  private async change(timeout = Infinity): Promise<void> {
    const timer = asyncScheduler.schedule(() => this.wake?.(), timeout);
    await new Promise<void>((resolve) => (this.wake = resolve));
    timer.dispose();
  }

  private dialed(): void {
    this.dialing = false;
    if (this.closed) this.close();
    else this.wake?.();
  }
}
