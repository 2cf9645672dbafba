import type { Client } from './client.js';
import { Backoff, isOutage, isReconnecting, SUSPECT_AFTER } from './outages.js';
import { replyCode } from './replies.js';
import type { Topology } from './topology.js';
import { Pause, whileWaiting } from './waiting.js';

/** What the owner of a {@link Connection} has to say about its failures. */
export interface RetryPolicy {
  /** Whether to wait out an error that is not an outage. */
  tolerates(error: unknown): boolean;
  /** Hears of each failure that is waited out. */
  onRetry(error: unknown): void;
}

/** How long it may take to find a master and connect to it. The next try may ask another node. */
const CONNECT_LIMIT = 3 * SUSPECT_AFTER;

/** One duplicate of the user's client. */
interface Link {
  readonly sockets: AbortController;
  client?: Client;
  /** The masters at the time that it was made. */
  masters?: string | undefined;
  connected?: boolean;
  lastError?: unknown;
}

/**
 * A subscription's own connection to the master, opened on first use and replaced when the master is. A blocked read
 * holds up every command behind it, and ends only with its socket, so it cannot go through the user's client.
 */
export class Connection {
  closed = false;
  private link: Link | undefined = undefined;
  private readonly pause = new Pause();
  private readonly backoff = new Backoff();
  /** How long a silent master is waited for. It doubles each time, in case the reply is only very large. */
  private patience = 6 * SUSPECT_AFTER;

  constructor(
    private readonly topology: Topology,
    private readonly policy: RetryPolicy,
  ) {}

  /** Runs `commands` once connected, and again after each outage. Only one call may be under way. */
  async run<T>(commands: (client: Client) => Promise<T>): Promise<T> {
    const { topology, policy } = this;
    for (;;) {
      if (this.closed) throw new Error('fromRedisStream: the connection is closed');
      if (this.hasMoved()) this.drop();
      try {
        const attempt = this.attempt(commands);
        return await (topology.failsOver ? whileWaiting(attempt, SUSPECT_AFTER, this.onSilence) : attempt);
      } catch (error) {
        if (this.closed || !(isOutage(topology, this.link?.client, error) || policy.tolerates(error))) throw error;
        const code = replyCode(error);
        // The name of a demoted server may lead to the new master by now.
        if (code === 'READONLY' || (topology.failsOver && code !== 'NOGROUP')) this.drop();
        policy.onRetry(error);
      }
      if (!this.closed) await this.pause.wait(this.backoff.next());
    }
  }

  /** Closes every socket before it returns, and makes a `run` that is under way reject. */
  close(): void {
    this.closed = true;
    this.drop();
  }

  private async attempt<T>(commands: (client: Client) => Promise<T>): Promise<T> {
    const link = this.link ?? (await this.open());
    const client = link.client!;
    const { signal } = link.sockets;
    while (!this.topology.failsOver && isReconnecting(client) && !signal.aborted) await this.pause.wait();
    signal.throwIfAborted();
    if (!client.isOpen) throw link.lastError;
    return commands(client);
  }

  /** The client may take any time to find a master, and cannot be told to stop, so a drop does not wait for it. */
  private open(): Promise<Link> {
    const link: Link = { sockets: new AbortController() };
    const { signal } = link.sockets;
    this.link = link;
    return new Promise((resolve, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason));
      this.connect(link).then(() => resolve(link), reject);
    });
  }

  private async connect(link: Link): Promise<void> {
    const client = await this.topology.duplicate(link.sockets.signal);
    link.client = client;
    if (link.sockets.signal.aborted) return destroy(client);
    link.masters = this.topology.masters();
    client.on('ready', () => this.pause.end());
    client.on('error', (error) => {
      link.lastError = error;
      if (this.link !== link || this.topology.failsOver) return;
      if (!client.isOpen) this.pause.end();
      // The client repeats its first connection by itself, so no command fails meanwhile.
      else if (!link.connected) this.policy.onRetry(error);
    });
    await client.connect();
    link.connected = true;
  }

  private hasMoved(): boolean {
    if (!this.link?.client) return false;
    const masters = this.topology.masters();
    return masters !== undefined && masters !== this.link.masters;
  }

  /** A master that is frozen or cut off closes no socket. */
  private readonly onSilence = (waited: number): void => {
    const connected = this.link?.connected;
    const overdue = waited >= (connected ? this.patience : CONNECT_LIMIT);
    if (overdue && connected) this.patience *= 2;
    if (overdue || this.hasMoved()) this.drop();
    else this.topology.refresh();
  };

  private drop(): void {
    const { link } = this;
    this.link = undefined;
    if (link?.client) destroy(link.client);
    link?.sockets.abort(new Error('fromRedisStream: gave up a connection to Redis'));
    this.pause.end();
  }
}

function destroy(client: Client): void {
  try {
    client.destroy();
  } catch {
    // Version 5 throws if the client, or a node of its cluster, has closed already. The signal closes the rest.
  }
}
