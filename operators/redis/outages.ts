import { asyncScheduler } from '../../schedulers/async.js';
import type { Client } from './client.js';
import { replyCode } from './replies.js';
import type { Topology } from './topology.js';
import { Pause, whileWaiting } from './waiting.js';

const SHORTEST_DELAY = 50;
const LONGEST_DELAY = 1000;
/** How long a command may go unanswered before we ask whether its master has been replaced. A read blocks for less. */
export const SUSPECT_AFTER = 1500;

/** Refusals that end by themselves. */
const PASSING = ['LOADING', 'BUSY', 'UNBLOCKED', 'MASTERDOWN', 'NOREPLICAS', 'CLUSTERDOWN', 'TRYAGAIN'];
/** Refusals that say to go to another server. */
const ELSEWHERE = ['READONLY', 'MOVED', 'ASK'];

/** The connection was lost, and the client is making a new one. It has rejected the commands that it had sent. */
export function isReconnecting(client: Client): boolean {
  return client.isOpen && !client.isReady;
}

/** Whether a command that failed on `sender` may succeed later. A cluster or Sentinel is waited for while it is open. */
export function isOutage(topology: Topology, sender: Client | undefined, error: unknown): boolean {
  const code = replyCode(error);
  if (code && PASSING.includes(code)) return true;
  if (!topology.failsOver) return sender !== undefined && isReconnecting(sender);
  return topology.client.isOpen && (!code || ELSEWHERE.includes(code));
}

/** Delays that double while failures follow each other. A success between two proves little: a replica answers some. */
export class Backoff {
  private delay = 0;
  private lastFailure = -Infinity;

  next(): number {
    const now = asyncScheduler.now();
    const calm = now - this.lastFailure > 3 * LONGEST_DELAY;
    this.lastFailure = now;
    this.delay = calm ? SHORTEST_DELAY : Math.min(2 * this.delay, LONGEST_DELAY);
    return this.delay;
  }
}

/** Waits for commands on the user's client, and sees to it that they do not wait for a master that has been replaced. */
export function answerTo<T>(topology: Topology, commands: Promise<T>): Promise<T> {
  return topology.failsOver ? whileWaiting(commands, SUSPECT_AFTER, () => topology.refresh()) : commands;
}

/** Sends a command that is safe to repeat through the user's client, until an outage is over. */
export async function resend<T>(topology: Topology, command: (client: Client) => Promise<T>): Promise<T> {
  const backoff = new Backoff();
  for (;;) {
    try {
      return await answerTo(topology, command(topology.client));
    } catch (error) {
      if (!isOutage(topology, topology.client, error)) throw error;
    }
    topology.refresh();
    await new Pause().wait(backoff.next());
  }
}
