import { kindOf, type Client } from './client.js';
import { ClusterTopology } from './cluster.js';
import { SentinelTopology } from './sentinel.js';

/** Where the master of a stream is, for the user's client. Each kind of client finds it in its own way. */
export interface Topology {
  readonly client: Client;
  /** The master can be at another address tomorrow, so a lost connection is replaced rather than made again. */
  readonly failsOver: boolean;
  /** Makes a client that is not yet connected. Its sockets close on `signal`, even those that are being opened. */
  duplicate(signal: AbortSignal): Client | Promise<Client>;
  /** Changes when the client learns of a new master. It is undefined while the client knows of none. */
  masters(): string | undefined;
  /** Has the client look for a new master, if it would not by itself. */
  refresh(): void;
}

export function topologyOf(client: Client): Topology {
  const kind = kindOf(client);
  if (kind === 'cluster') return new ClusterTopology(client);
  if (kind === 'sentinel') return new SentinelTopology(client);
  return {
    client,
    failsOver: false,
    // A cache would answer XPENDING with what was true before.
    duplicate: (signal) =>
      client.duplicate({ socket: { ...client.options?.socket, signal }, clientSideCache: undefined }),
    masters: () => undefined,
    refresh: (): void => {},
  };
}
