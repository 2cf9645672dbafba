import { asyncScheduler } from '../../schedulers/async.js';
import type { Message, RedisClient } from './client.js';

/** The longest that one read blocks, in milliseconds. A client may be set to drop a socket that stays silent. */
const LONGEST_BLOCK = 1000;
/** Where a scan of the pending entries starts, and the cursor that Redis returns when it is over. */
const START = '0-0';

/** A consumer's place in a group. */
export interface Membership {
  readonly stream: string;
  readonly group: string;
  readonly consumer: string;
  readonly claimAfter: number;
}

/** Chooses where a consumer's next entries come from: its own backlog, those that others left, or the new ones. */
export class GroupReader {
  private joined = false;
  /** Redis may have given this consumer entries after `lastId` that never got here. */
  private behind = true;
  private lastId = START;
  private cursor = START;
  private scanDue: number;
  /** Claims and reads take turns, so that entries which are never acknowledged cannot hold up new ones. */
  private justClaimed = false;

  constructor(
    private readonly connection: RedisClient,
    private readonly member: Membership,
  ) {
    this.scanDue = member.claimAfter === Infinity ? Infinity : -Infinity;
    // A server that restarts may come back without the group.
    connection.on('ready', () => (this.joined = false));
  }

  /** Takes up to `count` entries, and maybe none. It may be called again after it fails. */
  async next(count: number): Promise<Message[]> {
    try {
      if (!this.joined) await this.join();
      if (this.behind) return await this.catchUp(count);
      this.justClaimed = !this.justClaimed && this.scanDue <= asyncScheduler.now();
      return await (this.justClaimed ? this.claim(count) : this.read(count));
    } catch (error) {
      this.behind = true;
      throw error;
    }
  }

  private async join(): Promise<void> {
    try {
      await this.connection.xGroupCreate(this.member.stream, this.member.group, START, { MKSTREAM: true });
      this.lastId = this.cursor = START;
    } catch (error) {
      if (!(error as Error).message.startsWith('BUSYGROUP')) throw error;
    }
    this.joined = true;
  }

  /** XREADGROUP can read the backlog too, but version 5 of the client fails on a deleted entry in its reply. */
  private async catchUp(count: number): Promise<Message[]> {
    const { stream, group, consumer } = this.member;
    const pending = await this.connection.xPendingRange(stream, group, `(${this.lastId}`, '+', count, { consumer });
    const ids = pending.map(({ id }) => id);
    const messages = ids.length > 0 ? await this.connection.xClaim(stream, group, consumer, 0, ids) : [];
    this.behind = ids.length === count;
    this.lastId = ids.at(-1) ?? this.lastId;
    return messages.filter(isKept);
  }

  private async claim(count: number): Promise<Message[]> {
    const { stream, group, consumer, claimAfter } = this.member;
    const reply = await this.connection.xAutoClaim(stream, group, consumer, claimAfter, this.cursor, { COUNT: count });
    this.cursor = reply.nextId;
    if (this.cursor === START) this.scanDue = asyncScheduler.now() + claimAfter / 2;
    return reply.messages.filter(isKept);
  }

  private async read(count: number): Promise<Message[]> {
    const { stream, group, consumer } = this.member;
    const wait = Math.ceil(Math.min(this.scanDue - asyncScheduler.now(), LONGEST_BLOCK));
    // BLOCK 0 would mean for ever.
    const options = wait > 0 ? { COUNT: count, BLOCK: wait } : { COUNT: count };
    const reply = await this.connection.xReadGroup(group, consumer, { key: stream, id: '>' }, options);
    // Under RESP3, version 5 of the client leaves the reply raw. Its entries are in the backlog now.
    this.behind = reply !== null && !Array.isArray(reply);
    const messages = Array.isArray(reply) ? ((reply[0]?.messages ?? []) as Message[]) : [];
    this.lastId = messages.at(-1)?.id ?? this.lastId;
    return messages;
  }
}

/** Redis 6 returns null for a pending entry that has been deleted; later versions leave it out. */
function isKept(message: Message | null): message is Message {
  return message !== null;
}
