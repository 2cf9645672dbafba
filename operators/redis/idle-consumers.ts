import type { Client } from './client.js';
import type { Membership } from './group-reader.js';

/** Deleting a consumer drops its pending entries for good, so nothing may come between the check and the deletion. */
const SCRIPT = `
for _, reply in ipairs(redis.call('XINFO', 'CONSUMERS', KEYS[1], ARGV[1])) do
  local consumer = {}
  for i = 1, #reply, 2 do consumer[reply[i]] = reply[i + 1] end
  if consumer.pending == 0 and consumer.idle >= tonumber(ARGV[3]) and consumer.name ~= ARGV[2] then
    redis.call('XGROUP', 'DELCONSUMER', KEYS[1], ARGV[1], consumer.name)
  end
end`;

/** Removes the group's other consumers that are idle and hold nothing. One that is alive returns with its next entry. */
export function removeIdleConsumers(client: Client, member: Membership): Promise<unknown> {
  const { stream, group, consumer, removeIdleAfter } = member;
  return client.eval(SCRIPT, { keys: [stream], arguments: [group, consumer, String(removeIdleAfter)] });
}
