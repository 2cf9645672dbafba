import { FlumeError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import { deepEqual } from '../compare.js';
import { Timeline, type MarbleValues, type Signal, type SubscriptionSpan } from './syntax.js';

/** A longer gap is drawn as a duration. */
const LONGEST_DASHES = 40;

/** Draws marks that are in order. One that falls inside the width of the group before it is drawn right after that. */
function draw(marks: { frame: number; symbol: string }[]): string {
  const frames = new Map<number, string[]>();
  for (const { frame, symbol } of marks) {
    if (!frames.has(frame)) frames.set(frame, []);
    frames.get(frame)!.push(symbol);
  }
  let line = '';
  let drawn = 0;
  for (const [frame, symbols] of frames) {
    const gap = Math.max(0, frame - drawn);
    line += gap > LONGEST_DASHES || !Number.isInteger(gap) ? ` ${gap}ms ` : '-'.repeat(gap);
    line += symbols.length > 1 ? `(${symbols.join('')})` : symbols.join('');
    drawn += gap + (symbols.length > 1 ? symbols.length + 2 : 1);
  }
  return line.trim() || '-';
}

function symbolOf({ kind, value }: Signal, values: MarbleValues<unknown> | undefined): string {
  if (kind !== 'next') return kind === 'error' ? '#' : '|';
  if (values) return Object.entries(values).find(([, known]) => deepEqual(known, value))?.[0] ?? '?';
  return typeof value === 'string' && /^[^-()|#^!\s]$/u.test(value) ? value : '?';
}

function describe(signal: Signal | undefined): string {
  if (!signal) return 'nothing more';
  const { frame, kind, value } = signal;
  const shown = value instanceof Timeline ? `a stream of [${value.signals.map(describe).join(', ')}]` : show(value);
  return `${kind === 'complete' ? 'completion' : kind === 'error' ? `the error ${shown}` : shown} at frame ${frame}`;
}

function failure(lines: (string | false)[], options?: ErrorOptions): Error {
  return new FlumeError(lines.filter(Boolean).join('\n'), 'ERR_ASSERTION', options);
}

/** The error for a stream that is not as drawn, if it is not. */
export function signalMismatch(
  expected: Signal[],
  actual: Signal[],
  values: MarbleValues<unknown> | undefined,
  demand: string | undefined,
): Error | undefined {
  if (deepEqual(expected, actual)) return undefined;
  let at = 0;
  while (deepEqual(expected[at], actual[at])) at++;
  const drawn = (signals: Signal[]): string =>
    draw(signals.map((signal) => ({ frame: signal.frame, symbol: symbolOf(signal, values) })));
  const last = actual.at(-1);
  return failure(
    [
      `expectFlow: expected ${describe(expected[at])}, got ${describe(actual[at])}`,
      demand !== undefined && `  demand    ${demand.trim()}`,
      `  expected  ${drawn(expected)}`,
      `  actual    ${drawn(actual)}`,
    ],
    last?.kind === 'error' ? { cause: last.value } : undefined,
  );
}

function drawSpans(spans: readonly SubscriptionSpan[]): string {
  const lines = spans.map(({ subscribed, unsubscribed }) => {
    const start = { frame: subscribed, symbol: '^' };
    return draw(unsubscribed === Infinity ? [start] : [start, { frame: unsubscribed, symbol: '!' }]);
  });
  return lines.join('\n            ') || 'none';
}

/** The error for subscriptions that are not as drawn, if they are not. */
export function spanMismatch(expected: SubscriptionSpan[], actual: readonly SubscriptionSpan[]): Error | undefined {
  if (deepEqual(expected, actual)) return undefined;
  return failure([
    'expectSubscriptions: the subscriptions differ',
    `  expected  ${drawSpans(expected)}`,
    `  actual    ${drawSpans(actual)}`,
  ]);
}
