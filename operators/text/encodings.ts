import { invalidArgument } from '../../src/errors/arguments.js';

const MARKS: [encoding: string, bytes: number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** `width` is the bytes in a code unit, and `low` the place of the lowest. Most alphabets lie below U+0900. */
const WIDE = [
  { encoding: 'utf-32le', width: 4, low: 0, smallBelow: 0x20000 },
  { encoding: 'utf-32be', width: 4, low: 3, smallBelow: 0x20000 },
  { encoding: 'utf-16le', width: 2, low: 0, smallBelow: 0x900 },
  { encoding: 'utf-16be', width: 2, low: 1, smallBelow: 0x900 },
];

/** Returns the standard name of an encoding that can be decoded here, or nothing when none was given. */
export function checkEncoding(operator: string, encoding: string | undefined): string | undefined {
  if (encoding === undefined) return undefined;
  try {
    if (/^utf-32[lb]e$/i.test(encoding)) return encoding.toLowerCase();
    // Node's own name for it, which the Encoding Standard lacks.
    return new TextDecoder(encoding === 'utf16le' ? 'utf-16le' : encoding).encoding;
  } catch {
    throw invalidArgument(operator, 'encoding', "a label such as 'utf-8' or 'windows-1252'", encoding, RangeError);
  }
}

/** More bytes could make these the start of a byte-order mark, or of a longer one. */
export function mayBecomeMark(head: Uint8Array): boolean {
  return MARKS.some(([, mark]) => head.length < mark.length && head.every((byte, i) => byte === mark[i]));
}

export function markedEncoding(head: Uint8Array): string | undefined {
  return MARKS.find(([, mark]) => mark.every((byte, i) => byte === head[i]))?.[0];
}

/**
 * Recognizes unmarked UTF-16 and UTF-32 by their small code units, each of which would hold a control character if it
 * were read as UTF-8. More than `share` of the units must be small, or half as many when one is a line ending.
 */
export function wideEncoding(head: Uint8Array, share: number): string | undefined {
  if (!head.includes(0)) return undefined;
  let best: string | undefined;
  let bestScore = share;
  for (const { encoding, width, low, smallBelow } of WIDE) {
    const units = unitsOf(head, width, low);
    const small = units.filter((unit) => unit >= 9 && unit < smallBelow).length;
    const hasLines = units.includes(10) || units.includes(13);
    // A few bytes with NULs between them prove nothing, and text has no NUL characters.
    if (small < (hasLines ? 2 : 4) || units.includes(0)) continue;
    const score = ((hasLines ? 2 : 1) * small) / units.length;
    if (score <= bestScore) continue;
    best = encoding;
    bestScore = score;
  }
  return best;
}

function unitsOf(bytes: Uint8Array, width: number, low: number): number[] {
  return Array.from({ length: Math.floor(bytes.length / width) }, (_, n) =>
    bytes.subarray(n * width, (n + 1) * width).reduce((unit, byte, i) => unit + byte * 256 ** Math.abs(i - low), 0),
  );
}
