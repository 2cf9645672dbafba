import type { Client } from './client.js';
import { LARGEST_PAGE } from './group-reader.js';
import { answerTo, isOutage } from './outages.js';
import { toRecord } from './replies.js';
import type { Topology } from './topology.js';

/** Measures how far a consumer group is behind its stream. */
export class GroupLag {
  /** The ids of the oldest entries that the group had not read when they were last counted, up to `maxLag`. */
  private unread: string[] = [];

  constructor(
    private readonly topology: Topology,
    private readonly stream: string,
    private readonly group: string,
    private readonly maxLag: number,
  ) {}

  /** How many more entries may be added: none during an outage. */
  async room(): Promise<number> {
    const { topology } = this;
    try {
      return Math.max(0, this.maxLag - (await answerTo(topology, this.measure(topology.client))));
    } catch (error) {
      if (!isOutage(topology, topology.client, error)) throw error;
      topology.refresh();
      return 0;
    }
  }

  private async measure(client: Client): Promise<number> {
    const groups = await client.xInfoGroups(this.stream).catch(noneIfNoStream);
    const group = groups.map(toRecord).find(({ name }) => String(name) === this.group);
    // A group that is made later starts at the oldest entry.
    if (!group) return Number(await client.xLen(this.stream));
    // Redis 6 reports no lag. Redis 7 has none after a deletion, too much after a trim or a failover, and less than
    // none after a wrong ENTRIESREAD.
    const lag = Number(group.lag ?? Infinity);
    return lag >= 0 && lag < this.maxLag ? lag : this.count(client, String(group['last-delivered-id']));
  }

  /** Carries on from the last count, so a writer that waits does not fetch the same entries again. */
  private async count(client: Client, lastRead: string): Promise<number> {
    const [oldest] = await this.idsAfter(client, lastRead, 1);
    if (oldest === undefined) return 0;
    const known = this.unread.indexOf(oldest);
    if (known < 0) this.unread = [oldest];
    else this.unread.splice(0, known);
    const { unread, maxLag } = this;
    while (unread.length < maxLag) {
      const wanted = Math.min(maxLag - unread.length, LARGEST_PAGE);
      const ids = await this.idsAfter(client, unread.at(-1)!, wanted);
      unread.push(...ids);
      if (ids.length < wanted) break;
    }
    return unread.length;
  }

  private async idsAfter(client: Client, id: string, count: number): Promise<string[]> {
    const entries = await client.xRange(this.stream, `(${id}`, '+', { COUNT: count });
    return entries.map((entry) => String(entry.id));
  }
}

function noneIfNoStream(error: unknown): never[] {
  if ((error as Error).message !== 'ERR no such key') throw error;
  return [];
}
