import { invalidArgument } from '../../errors/arguments.js';

/** A character of a diagram that means something, and its frame. */
interface Mark {
  readonly frame: number;
  readonly symbol: string;
}

/** A signal at a frame. The `value` of an item that is itself a stream is a {@link Timeline}. */
export interface Signal {
  readonly frame: number;
  readonly kind: 'next' | 'error' | 'complete';
  readonly value: unknown;
}

export class Timeline {
  constructor(readonly signals: Signal[] = []) {}
}

/** When a subscription began and ended, in frames. */
export interface SubscriptionSpan {
  readonly subscribed: number;
  /** `Infinity` while it lasts. */
  readonly unsubscribed: number;
}

/** What the characters of a diagram stand for. */
export type MarbleValues<T> = Readonly<Record<string, T>> | readonly T[];

/** What `#` stands for when no error is given. */
export const DEFAULT_ERROR = 'error';

const UNIT_MS = { ms: 1, s: 1000, m: 60_000 };
/** A duration that stands between spaces, or else any one character. */
const TOKEN = /(?<=^|\s)(\d+(?:\.\d+)?)(ms|s|m)(?=\s|$)|\S/gu;

function refuse(caller: string, expected: string, diagram: unknown): never {
  throw invalidArgument(caller, 'the diagram', expected, diagram);
}

/** Reads what every kind of diagram shares: `-`, groups, durations and spaces. */
function marksOf(caller: string, diagram: string): Mark[] {
  if (typeof diagram !== 'string') refuse(caller, 'a string', diagram);
  const marks: Mark[] = [];
  let frame = 0;
  let group: number | undefined;
  for (const [symbol, amount, unit] of diagram.matchAll(TOKEN)) {
    if (symbol === '(' || symbol === ')') {
      if ((group === undefined) === (symbol === ')'))
        refuse(caller, 'one whose groups pair up and do not nest', diagram);
      group = symbol === '(' ? frame : undefined;
    } else if (!unit && symbol !== '-') marks.push({ frame: group ?? frame, symbol });
    frame += unit ? Number(amount) * UNIT_MS[unit as keyof typeof UNIT_MS] : 1;
  }
  if (group !== undefined) refuse(caller, 'one whose groups are closed', diagram);
  return marks;
}

/** Reads a stream's diagram. Only a hot one may have a `^`, which is then frame 0. */
export function parseSignals(
  caller: 'cold' | 'hot' | 'toBe',
  diagram: string,
  values: MarbleValues<unknown> | undefined,
  error: unknown,
): Signal[] {
  const marks = marksOf(caller, diagram);
  const origins = marks.filter(({ symbol }) => symbol === '^');
  if (origins.length > (caller === 'cold' ? 0 : 1)) {
    refuse(caller, caller === 'cold' ? 'without a ^, which is for hot streams' : 'with one ^ at most', diagram);
  }
  const origin = origins[0]?.frame ?? 0;
  return marks
    .filter(({ symbol }) => symbol !== '^')
    .map(({ frame: drawn, symbol }, i, rest): Signal => {
      const frame = drawn - origin;
      if (symbol === '!') refuse(caller, 'without a !, which is for subscriptions', diagram);
      if (symbol === '|' || symbol === '#') {
        if (i < rest.length - 1) refuse(caller, `without signals after its ${symbol}`, diagram);
        return symbol === '|' ? { frame, kind: 'complete', value: undefined } : { frame, kind: 'error', value: error };
      }
      if (!values) return { frame, kind: 'next', value: symbol };
      if (!Object.hasOwn(values, symbol)) throw invalidArgument(caller, 'each item', 'a key of the values', symbol);
      return { frame, kind: 'next', value: (values as Record<string, unknown>)[symbol] };
    });
}

/** Reads `^` and `!`. Without a `^`, the subscription begins at frame 0. */
export function parseSpan(caller: string, diagram: string): SubscriptionSpan {
  const marks = marksOf(caller, diagram);
  if (!/^\^?!?$/.test(marks.map(({ symbol }) => symbol).join(''))) {
    refuse(caller, 'a subscription: at most a ^ and then a !', diagram);
  }
  const frameOf = (wanted: string): number | undefined => marks.find(({ symbol }) => symbol === wanted)?.frame;
  return { subscribed: frameOf('^') ?? 0, unsubscribed: frameOf('!') ?? Infinity };
}

/** Reads a line of demand: a digit requests that many, and `*` everything. */
export function parseDemand(caller: string, diagram: string): { frame: number; n: number }[] {
  return marksOf(caller, diagram).map(({ frame, symbol }) => {
    if (!/[1-9*]/.test(symbol)) refuse(caller, 'demand: digits from 1 to 9, and *', diagram);
    return { frame, n: symbol === '*' ? Infinity : Number(symbol) };
  });
}

/** The frame of a diagram's `|`. */
export function parseTime(diagram: string): number {
  return (
    marksOf('time', diagram).find(({ symbol }) => symbol === '|')?.frame ?? refuse('time', 'one with a |', diagram)
  );
}
