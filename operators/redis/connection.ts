import { isReconnecting, type RedisClient } from './client.js';

/** A subscription's own connection. A blocked read holds up every command behind it, and ends only with its socket. */
export class Connection {
  readonly client: RedisClient;
  private started = false;
  private lastError: unknown = undefined;
  private wake: (() => void) | undefined = undefined;

  constructor(original: RedisClient) {
    this.client = original.duplicate();
    this.client.on('ready', () => this.wake?.());
    this.client.on('error', (error) => {
      this.lastError = error;
      this.wake?.();
    });
  }

  /** Runs `commands` once connected, and again after each lost connection, until the client gives up or is closed. */
  async run<T>(commands: () => Promise<T>): Promise<T> {
    const { client } = this;
    if (!this.started) {
      this.started = true;
      await client.connect();
    }
    for (;;) {
      while (isReconnecting(client)) await new Promise<void>((resolve) => (this.wake = resolve));
      if (!client.isOpen) throw this.lastError;
      try {
        return await commands();
      } catch (error) {
        if (!isReconnecting(client)) throw error;
      }
    }
  }

  /** Makes a `run` that is under way reject. */
  close(): void {
    if (this.client.isOpen) this.client.destroy();
    this.wake?.();
  }
}
