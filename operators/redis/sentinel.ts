import { invalidArgument } from '../../src/errors/arguments.js';
import type { Client } from './client.js';
import type { Topology } from './topology.js';

/** Versions 5 and 6 have no public way to reach the client of the master. */
interface Sentinel extends Client {
  readonly commandOptions?: object;
  getMasterNode(): { host: string; port: number } | undefined;
  readonly _keyPrefix?: unknown;
  _execute<T>(isReadonly: boolean, action: (master: Client) => Promise<T>): Promise<T>;
}

/**
 * Connects straight to the master that the user's client knows. A Sentinel client has no `duplicate` in version 5, and
 * in both versions it sends a command again unasked, which would hide that a reply with entries was lost.
 */
export class SentinelTopology implements Topology {
  readonly failsOver = true;
  readonly client: Sentinel;
  private master: Client | undefined = undefined;

  constructor(client: Client) {
    this.client = client as Sentinel;
  }

  async duplicate(signal: AbortSignal): Promise<Client> {
    const { client } = this;
    if (!client.isOpen) throw invalidArgument('fromRedisStream', 'a Sentinel client', 'connected', client);
    // The client closes its connection to a master that is replaced. Asking sooner only has it poll the Sentinels.
    if (!this.master?.isOpen) this.master = await client._execute(false, async (master) => master);
    return this.master.duplicate({
      socket: { ...this.master.options?.socket, signal, reconnectStrategy: false },
      commandOptions: client.commandOptions,
      keyPrefix: client._keyPrefix,
      clientSideCache: undefined,
    });
  }

  masters(): string | undefined {
    const node = this.client.getMasterNode();
    return node && `${node.host}:${node.port}`;
  }

  /** The Sentinels tell the client. */
  refresh(): void {}
}
