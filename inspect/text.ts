import { callSite } from '../operators/effects/call-site.js';
import type { Node } from './node.js';

/** Control characters, line separators and the marks that reorder text. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** Keeps a text on one line, and keeps it from steering a terminal. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function formatCount(count: number | 'unbounded'): string {
  return count === 'unbounded' || count === Infinity ? 'unbounded' : count.toLocaleString('en-US');
}

/** As in `1 call` and `2 calls`. */
export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function siteOf({ label }: Node): string | undefined {
  if (typeof label === 'string') return undefined;
  const site = callSite(label.origin.stack);
  // A development server bundles dependencies apart from the user's files.
  const frames = site.split(' < ');
  return (frames[0]!.includes('/node_modules/') && frames.find((frame) => !frame.includes('/node_modules/'))) || site;
}
