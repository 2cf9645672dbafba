import { asyncScheduler } from '../../schedulers/async.js';
import { isComplete, type Client, type Message } from './client.js';
import type { RetryPolicy } from './connection.js';
import { moveAside } from './dead-letters.js';
import { removeIdleConsumers } from './idle-consumers.js';
import { isKept, messagesOf, replyCode, toRecord } from './replies.js';

/** The most entries that one command asks for. */
export const LARGEST_PAGE = 1000;
/** The longest that one read blocks, in milliseconds. A client may be set to drop a socket that stays silent. */
const LONGEST_BLOCK = 1000;
/** Where a scan of the pending entries starts, and the cursor that Redis returns when it is over. */
const START = '0-0';

/** A consumer's place in a group, and its rules. */
export interface Membership {
  readonly stream: string;
  readonly group: string;
  readonly consumer: string;
  readonly claimAfter: number;
  readonly removeIdleAfter: number;
  readonly maxDeliveries: number;
  readonly deadLetter: string | undefined;
}

/** An entry that Redis has given to this consumer. */
export interface Delivery {
  readonly id: string;
  readonly fields: Record<string, unknown>;
  deliveries: number;
}

/** Chooses where a consumer's next entries come from: its own backlog, those that others left, or the new ones. */
export class GroupReader implements RetryPolicy {
  /** Entries that are claimed, but whose deliveries are yet to be looked up. */
  claimed: Delivery[] = [];
  /** The ids of entries that have had their last delivery. */
  private readonly exhausted = new Set<string>();
  /** The server has been a master to this reader. One that never was is a mistake, not an outage. */
  private started = false;
  /** Redis may have given this consumer entries after `lastId` that never got here. */
  private behind = true;
  private lastId = START;
  private cursor = START;
  private scanDue: number;
  private sweepDue: number;
  /** Claims and reads take turns, so that entries which are never acknowledged cannot hold up new ones. */
  private justClaimed = false;

  constructor(
    private readonly member: Membership,
    readonly onRetry: (error: unknown) => void,
  ) {
    this.scanDue = member.claimAfter === Infinity ? Infinity : -Infinity;
    this.sweepDue = member.removeIdleAfter === Infinity ? Infinity : -Infinity;
  }

  tolerates(error: unknown): boolean {
    const code = replyCode(error);
    return code === 'NOGROUP' || (code === 'READONLY' && this.started);
  }

  /** Takes up to `count` entries, and maybe none. It may be called again after it fails. */
  async next(client: Client, count: number): Promise<Delivery[]> {
    try {
      return await this.take(client, count);
    } catch (error) {
      const code = replyCode(error);
      const first = !this.started;
      this.behind = true;
      this.started ||= code !== 'READONLY' && code !== 'NOGROUP';
      if (code !== 'NOGROUP') throw error;
      await this.createGroup(client);
      // A group that goes missing later is an outage, with a delay, in case it goes missing again and again.
      if (first) return [];
      throw error;
    }
  }

  private async take(client: Client, count: number): Promise<Delivery[]> {
    if (this.claimed.length > 0) return this.countClaimed(client);
    if (this.exhausted.size > 0) await this.moveExhausted(client);
    if (this.behind) return this.catchUp(client, count);
    const now = asyncScheduler.now();
    if (this.sweepDue <= now) await this.sweep(client);
    this.justClaimed = !this.justClaimed && this.scanDue <= now;
    const page = await (this.justClaimed ? this.claim(client, count) : this.read(client, count));
    this.started = true;
    return page;
  }

  /** Only after NOGROUP: Redis refuses XGROUP CREATE when its memory is full, even if the group exists. */
  private async createGroup(client: Client): Promise<void> {
    this.lastId = this.cursor = START;
    this.claimed = [];
    this.exhausted.clear();
    try {
      await client.xGroupCreate(this.member.stream, this.member.group, START, { MKSTREAM: true });
    } catch (error) {
      if (replyCode(error) !== 'BUSYGROUP') throw error;
    }
    this.started = true;
  }

  private async read(client: Client, count: number): Promise<Delivery[]> {
    const { stream, group, consumer } = this.member;
    const wait = Math.ceil(Math.min(this.scanDue - asyncScheduler.now(), LONGEST_BLOCK));
    // BLOCK 0 would mean for ever.
    const options = wait > 0 ? { COUNT: count, BLOCK: wait } : { COUNT: count };
    const reply = await client.xReadGroup(group, consumer, { key: stream, id: '>' }, options);
    const page = messagesOf(reply).map((message) => toDelivery(message, 1));
    this.lastId = page.at(-1)?.id ?? this.lastId;
    return page;
  }

  /** XREADGROUP can read the backlog too, but version 5 of the client fails on a deleted entry in its reply. */
  private async catchUp(client: Client, count: number): Promise<Delivery[]> {
    const { stream, group, consumer } = this.member;
    const pending = await this.pending(client, `(${this.lastId}`, '+', count);
    const ids = [...pending.keys()];
    const messages = ids.length > 0 ? await client.xClaim(stream, group, consumer, 0, ids) : [];
    this.behind = ids.length === count;
    this.lastId = ids.at(-1) ?? this.lastId;
    return this.screen(messages.filter(isKept).map((kept) => toDelivery(kept, pending.get(String(kept.id))! + 1)));
  }

  private async claim(client: Client, count: number): Promise<Delivery[]> {
    const { stream, group, consumer, claimAfter } = this.member;
    const reply = await client.xAutoClaim(stream, group, consumer, claimAfter, this.cursor, { COUNT: count });
    this.cursor = String(reply.nextId);
    if (this.cursor === START) this.scanDue = asyncScheduler.now() + claimAfter / 2;
    this.claimed = reply.messages.filter(isKept).map((kept) => toDelivery(kept, 2));
    return this.claimed.length > 0 ? this.countClaimed(client) : [];
  }

  /** XAUTOCLAIM gives no counts. This consumer's other entries may lie between the claimed ones, hence the pages. */
  private async countClaimed(client: Client): Promise<Delivery[]> {
    const { claimed } = this;
    const last = claimed.at(-1)!.id;
    for (let start = claimed[0]!.id; ;) {
      const pending = await this.pending(client, start, last, LARGEST_PAGE);
      for (const entry of claimed) entry.deliveries = Math.max(entry.deliveries, pending.get(entry.id) ?? 0);
      if (pending.size < LARGEST_PAGE || pending.has(last)) break;
      start = `(${[...pending.keys()].at(-1)}`;
    }
    this.claimed = [];
    return this.screen(claimed);
  }

  /** How often each of this consumer's pending entries has been delivered, by id. */
  private async pending(client: Client, start: string, end: string, count: number): Promise<Map<string, number>> {
    const { stream, group, consumer } = this.member;
    const reply = await client.xPendingRange(stream, group, start, end, count, { consumer });
    return new Map(reply.map(({ id, deliveriesCounter = 1 }) => [String(id), Number(deliveriesCounter)]));
  }

  /** Holds back the entries that have had their last delivery. They use no demand, so another call follows. */
  private screen(page: Delivery[]): Delivery[] {
    const { maxDeliveries } = this.member;
    for (const { id, deliveries } of page) if (deliveries > maxDeliveries) this.exhausted.add(id);
    return page.filter(({ deliveries }) => deliveries <= maxDeliveries);
  }

  private async moveExhausted(client: Client): Promise<void> {
    for (const id of this.exhausted) {
      try {
        await moveAside(client, this.member, this.member.deadLetter!, id);
        this.exhausted.delete(id);
      } catch (error) {
        if (replyCode(error) !== 'OOM') throw error;
        // Reading must go on when memory is full. The entries stay pending, for a later claim to move.
        this.exhausted.clear();
        this.onRetry(error);
      }
    }
  }

  /** Tidying never stops a reader, whose user may not be allowed to do it. If the server is at fault, reads will tell. */
  private async sweep(client: Client): Promise<void> {
    this.sweepDue = asyncScheduler.now() + this.member.removeIdleAfter / 2;
    if (isComplete(client)) await removeIdleConsumers(client, this.member).catch(() => {});
  }
}

function toDelivery({ id, message }: Message<unknown>, deliveries: number): Delivery {
  return { id: String(id), fields: toRecord(message), deliveries };
}
