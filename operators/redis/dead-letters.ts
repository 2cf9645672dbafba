import type { Client } from './client.js';
import type { Membership } from './group-reader.js';
import { toRecord } from './replies.js';

/** The type mapping that leaves values as bytes. Its key is the first byte of a blob string in the protocol. */
const BLOB_STRING = 36;

/**
 * Copies an entry to the dead-letter stream, and only then acknowledges it, so it is never in neither. A transaction or
 * a script would tie the two streams to one slot of a cluster.
 */
export async function moveAside(client: Client, member: Membership, deadLetter: string, id: string): Promise<void> {
  const { stream, group } = member;
  // A value that is not UTF-8, which may be just what is wrong with it, would not survive as a string.
  const [entry] = await client.withTypeMapping({ [BLOB_STRING]: Buffer }).xRange(stream, id, id);
  if (entry) await client.xAdd(deadLetter, '*', toRecord(entry.message));
  await client.xAck(stream, group, id);
}
