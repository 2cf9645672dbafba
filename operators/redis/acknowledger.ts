import { isComplete, type Client } from './client.js';
import { Connection } from './connection.js';
import type { Membership } from './group-reader.js';
import { resend } from './outages.js';
import { replyCode } from './replies.js';
import type { Topology } from './topology.js';
import { afterReactions } from './waiting.js';

/** The most ids in one XACK. */
const LARGEST_BATCH = 1000;

interface Batch {
  readonly ids: string[];
  readonly acknowledged: Promise<void>;
  readonly settle: (outcome: Promise<void>) => void;
}

/**
 * Sends a subscription's acknowledgements, those of one turn as one XACK. Acknowledging twice is harmless, so a command
 * that an outage may have cost is sent again.
 *
 * They go through the user's client if that is of one server, and after the end. Otherwise, or once that client is
 * closed or talks to a replica, they go through a connection of their own, which follows the master.
 */
export class Acknowledger {
  private batch: Batch | undefined = undefined;
  private readonly own: Connection;
  private usesOwn: boolean;
  /** The last command on the own connection, which takes one at a time. It never rejects. */
  private turn: Promise<unknown> = Promise.resolve();
  private readonly unanswered = new Set<Promise<void>>();
  private finished = false;

  constructor(
    private readonly topology: Topology,
    private readonly member: Membership,
    onRetry: (error: unknown) => void,
  ) {
    this.own = new Connection(topology, { tolerates: isDemotion, onRetry });
    this.usesOwn = topology.failsOver;
  }

  ack(id: string): Promise<void> {
    const { client } = this.topology;
    if (this.finished || !client.isOpen || !isComplete(client)) return resend(this.topology, this.command([id]));
    const { ids, acknowledged } = this.batch ?? this.startBatch();
    if (ids.push(id) === LARGEST_BATCH) this.flush();
    return acknowledged;
  }

  /** Sends what it has gathered, and resolves when everything that it sent is settled. */
  finish(): Promise<unknown> {
    this.flush();
    this.finished = true;
    return Promise.allSettled(this.unanswered);
  }

  /** What is still unanswered goes on through the user's client. */
  close(): void {
    this.own.close();
  }

  private startBatch(): Batch {
    let settle!: Batch['settle'];
    const acknowledged = new Promise<void>((resolve) => (settle = resolve));
    this.batch = { ids: [], acknowledged, settle };
    void afterReactions().then(() => this.flush());
    return this.batch;
  }

  private flush(): void {
    const { batch } = this;
    if (!batch) return;
    this.batch = undefined;
    const sending = this.send(this.command(batch.ids));
    const forget = (): boolean => this.unanswered.delete(sending);
    this.unanswered.add(sending);
    sending.then(forget, forget);
    batch.settle(sending);
  }

  private async send(command: (client: Client) => Promise<void>): Promise<void> {
    const { topology, own } = this;
    try {
      if (!this.usesOwn) return await resend(topology, command);
    } catch (error) {
      if (own.closed || (topology.client.isOpen && !isDemotion(error))) throw error;
      this.usesOwn = true;
    }
    const sending = this.turn.then(() => own.run(command));
    this.turn = sending.catch(() => {});
    try {
      await sending;
    } catch (error) {
      if (!own.closed) throw error;
      await resend(topology, command);
    }
  }

  private command(ids: string[]): (client: Client) => Promise<void> {
    const { stream, group } = this.member;
    return async (client) => {
      await client.xAck(stream, group, ids.length === 1 ? ids[0]! : ids);
    };
  }
}

function isDemotion(error: unknown): boolean {
  return replyCode(error) === 'READONLY';
}
