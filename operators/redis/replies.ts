// The shape of a reply depends on the client's version, its protocol and its type mapping. These functions hide that.

import type { Message } from './client.js';

/** Redis's maps come as objects, as Maps, or as flat lists of names and values. */
export function toRecord(reply: unknown): Record<string, unknown> {
  if (Array.isArray(reply)) {
    const pairs: [string, unknown][] = [];
    for (let i = 0; i < reply.length; i += 2) pairs.push([String(reply[i]), reply[i + 1]]);
    return Object.fromEntries(pairs);
  }
  return reply instanceof Map ? Object.fromEntries(reply) : (reply as Record<string, unknown>);
}

/** The entries in a reply to XREADGROUP for one stream. Under RESP3, version 5 of the client leaves it raw. */
export function messagesOf(reply: unknown): Message<unknown>[] {
  if (reply === null) return [];
  const parsed = Array.isArray(reply) && (reply[0] as { messages?: Message<unknown>[] } | undefined)?.messages;
  if (parsed) return parsed;
  const [entries = []] = Object.values(toRecord(reply)) as [id: unknown, fields: unknown][][];
  return entries.map(([id, fields]) => ({ id, message: toRecord(fields) }));
}

/** Redis 6 returns null for a pending entry that has been deleted; later versions leave it out. */
export function isKept(message: Message<unknown> | null): message is Message<unknown> {
  return message !== null;
}

/** The word that an error from Redis starts with, such as NOGROUP. The errors of a client or a socket have none. */
export function replyCode(error: unknown): string | undefined {
  return /^[A-Z]{3,}(?= |$)/.exec(String((error as Error | undefined)?.message))?.[0];
}
