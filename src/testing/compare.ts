function tagOf(value: object): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** What an object holds besides its own enumerable properties. */
function contentsOf(value: object): unknown {
  const tag = tagOf(value);
  if (tag === 'Map' || tag === 'Set') return [...(value as Iterable<unknown>)];
  if (tag === 'Date') return (value as Date).getTime();
  if (tag === 'Array') return (value as unknown[]).length;
  if (tag === 'ArrayBuffer') return new Uint8Array(value as ArrayBuffer);
  if (tag === 'DataView') {
    const { buffer, byteOffset, byteLength } = value as DataView;
    return new Uint8Array(buffer, byteOffset, byteLength);
  }
  if (tag === 'Error') return [String(value), (value as Partial<AggregateError>).errors];
  if (tag === 'RegExp' || tag === 'URL') return String(value);
  // Any other built-in keeps its state out of reach, so only identity can make two the same.
  return tag === 'Object' || ArrayBuffer.isView(value) ? undefined : Symbol();
}

/** Structural equality of primitives, arrays, objects, typed arrays, maps and sets (in order), dates and errors. */
export function deepEqual(a: unknown, b: unknown, open = new Map<object, object>()): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b || tagOf(a) !== tagOf(b)) return false;
  if (open.get(a) === b) return true;
  open.set(a, b);
  const entries = Object.entries(a);
  return (
    entries.length === Object.keys(b).length &&
    deepEqual(contentsOf(a), contentsOf(b), open) &&
    entries.every(([key, value]) => Object.hasOwn(b, key) && deepEqual(value, b[key as never], open))
  );
}

const MOST_SHOWN = 20;

/** Writes a value for an assertion message. */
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
