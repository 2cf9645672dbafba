import { cloneLoss, lossError } from '../../schedulers/threads/spawn.js';
import { invalidArgument } from '../../src/errors/arguments.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import { isShallow } from './shallow.js';

/** Lists what an item moves to the other thread. */
export type Transfer<T = unknown> = (item: T) => readonly object[];

/** Checks the `transfer` option. */
export function transferOption(operator: string, transfer: unknown): Transfer | undefined {
  if (transfer === undefined || transfer === false) return undefined;
  if (transfer === true) return buffersOf;
  if (typeof transfer !== 'function') throw invalidArgument(operator, 'transfer', 'a boolean or a function', transfer);
  return (item) => {
    const list = (transfer as Transfer)(item);
    if (!Array.isArray(list)) throw invalidArgument(operator, "transfer's result", 'an array', list);
    return list as object[];
  };
}

/** The buffers of a value, or of its own properties. A view of part of a buffer is left to be copied. */
export function buffersOf(value: unknown): object[] {
  if (typeof value !== 'object' || !value) return [];
  const parts: unknown[] = ArrayBuffer.isView(value) || isBuffer(value) ? [value] : Object.values(value);
  return parts
    .map((part) => (ArrayBuffer.isView(part) && part.byteLength === part.buffer.byteLength ? part.buffer : part))
    .filter(isBuffer);
}

function isBuffer(value: unknown): value is ArrayBuffer {
  const buffer = value as ArrayBuffer | undefined;
  return buffer?.[Symbol.toStringTag] === 'ArrayBuffer' && buffer.byteLength > 0;
}

/** How far a batch got. */
export interface SendResult {
  readonly sent: number;
  /** What stopped the next item, or `EMPTY`. */
  readonly error: unknown;
}

/**
 * Sends items in as few messages as is safe. When one cannot be sent, or cannot be read at the other end, the items
 * before it still arrive. Never throws.
 */
export function sendBatch(
  operator: string,
  items: unknown[],
  transfer: Transfer | undefined,
  send: (items: unknown[], moved: object[] | undefined) => void,
): SendResult {
  const lists: (readonly object[])[] = [];
  let error: unknown = EMPTY;
  try {
    if (transfer) for (const item of items) lists.push(transfer(item));
  } catch (thrown) {
    error = thrown;
    items = items.slice(0, lists.length);
  }
  let sent = 0;
  for (let singly = false; sent < items.length;) {
    const end = singly ? sent + 1 : endOfMessage(items, sent);
    try {
      send(
        end - sent === items.length ? items : items.slice(sent, end),
        transfer && [...new Set(lists.slice(sent, end).flat())],
      );
      sent = end;
    } catch (cause) {
      if (end - sent === 1) return { sent, error: cloneError(operator, 'an item', cause) };
      singly = true;
    }
  }
  return { sent, error };
}

/** An item that may be nested too deeply to be read travels alone. */
function endOfMessage(items: unknown[], start: number): number {
  if (start + 1 === items.length) return items.length;
  let end = start;
  while (end < items.length && isShallow(items[end])) end++;
  return Math.max(end, start + 1);
}

export function cloneError(operator: string, what: string, cause: unknown): Error {
  return lossError(operator, cloneLoss(what, cause));
}
