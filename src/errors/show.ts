/** The built-in kind of an object, which holds across realms. */
export function tagOf(value: object): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

const MOST_SHOWN = 20;

/** Writes a value for a log line or an assertion message. */
export function show(value: unknown, depth = 0): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function') return value.name || 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || !value) return Object.is(value, -0) ? '-0' : String(value);
  const tag = tagOf(value);
  if (tag === 'Error' || tag === 'Date' || tag === 'RegExp') return (value as Error).toString();
  if (depth > 3) return '…';
  const listed = Array.isArray(value) || tag === 'Map' || tag === 'Set';
  const items: unknown[] = listed ? [...(value as Iterable<unknown>)] : Object.entries(value);
  const parts = items.slice(0, MOST_SHOWN).map((item) => {
    if (listed) return show(item, depth + 1);
    const [key, member] = item as [string, unknown];
    return `${key}: ${show(member, depth + 1)}`;
  });
  if (items.length > MOST_SHOWN) parts.push(`… ${items.length - MOST_SHOWN} more`);
  if (listed) return `[${parts.join(', ')}]`;
  return parts.length > 0 ? `{ ${parts.join(', ')} }` : '{}';
}
