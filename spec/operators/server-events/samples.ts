import fc from 'fast-check';
import type { ServerEventInit } from '../../../index.js';

const textOf = (...parts: string[]) => fc.array(fc.constantFrom(...parts), { maxLength: 6 }).map((xs) => xs.join(''));
const WORDS = ['a', ' ', ':', 'é', '😀', '\ufeff', '\u2028', 'data: x', 'id: 9', 'event: y', 'retry: 1'];

/** Events that can be encoded, full of text that looks like the format's own. */
export const events: fc.Arbitrary<ServerEventInit> = fc.record(
  {
    data: textOf(...WORDS, '\n', '\r', '\r\n', '\n\n', '\0'),
    event: fc.constantFrom('', 'a', ' a', 'a:é'),
    id: textOf(...WORDS),
    retry: fc.integer({ min: 60_000, max: 70_000 }),
  },
  { requiredKeys: ['data'] },
);

/** What a client should make of those events. */
export function received(sent: ServerEventInit[]) {
  let id = '';
  let retry: number | undefined;
  return sent.map((item) => {
    id = String(item.id ?? id);
    retry = item.retry ?? retry;
    return { data: item.data.split(/\r\n|\r/).join('\n'), event: item.event || 'message', id, retry };
  });
}
