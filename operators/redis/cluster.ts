import type { Client } from './client.js';
import { SUSPECT_AFTER } from './outages.js';
import type { Topology } from './topology.js';

interface Address {
  readonly host: string;
  readonly port: number;
}

interface ClusterNode extends Address {
  readonly address: string;
  readonly client?: Client;
}

/** Versions 5 and 6 have no public way to read a cluster's options, or to have it read the slots again. */
interface Cluster extends Client {
  readonly masters: readonly ClusterNode[];
  nodeClient(node: ClusterNode): Promise<Client>;
  readonly _options: {
    readonly rootNodes: readonly object[];
    readonly defaults?: { readonly socket?: object };
    readonly nodeAddressMap?: Record<string, Address> | ((address: string) => Address | undefined);
  };
  readonly _slots: { rediscover(startWith: Pick<Client, 'options'>, avoid: Set<string>): Promise<void> };
}

/** A duplicate of a cluster client follows MOVED and ASK by itself. A new one finds the successor of a dead master. */
export class ClusterTopology implements Topology {
  readonly failsOver = true;
  readonly client: Cluster;

  constructor(client: Client) {
    this.client = client as Cluster;
  }

  duplicate(signal: AbortSignal): Client {
    const { rootNodes, defaults } = this.client._options;
    return this.client.duplicate({
      // The root nodes may be the very ones that have died.
      rootNodes: [...rootNodes, ...this.client.masters.map((node) => ({ socket: this.addressOf(node) }))],
      defaults: { ...defaults, socket: { ...defaults?.socket, signal, reconnectStrategy: false } },
      minimizeConnections: true,
      // Version 5 takes XREADGROUP for a command that a replica can run.
      useReplicas: false,
      clientSideCache: undefined,
    });
  }

  masters(): string {
    const addresses = this.client.masters.map(({ address }) => address);
    return addresses.sort().join();
  }

  /** Version 5 reads the slots again only after a MOVED, which a dead master never sends. */
  refresh(): void {
    const { client } = this;
    if (!client.isOpen) return;
    const answering = client.masters.map(async (node) => {
      const connection = await client.nodeClient(node);
      await connection.ping();
      return { address: node.address, options: connection.options };
    });
    Promise.any(answering)
      .then(({ address, options }) => {
        if (!client.isOpen) return;
        // The client reads the slots once at a time, so a node that freezes just now would stop it for good.
        const socket = { ...options?.socket, signal: AbortSignal.timeout(2 * SUSPECT_AFTER) };
        return client._slots.rediscover({ options: { ...options, socket } }, new Set([address]));
      })
      // The client has told its own error listeners, and the caller asks again.
      .catch(() => {});
  }

  private addressOf({ address, host, port }: ClusterNode): Address {
    const map = this.client._options.nodeAddressMap;
    return { ...((typeof map === 'function' ? map(address) : map?.[address]) ?? { host, port }) };
  }
}
