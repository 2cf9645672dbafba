import { decodeText, map, pipe, splitLines } from '../../../index.js';
import { wrong, type Row } from '../../support/scenario-row.js';

const bytes = (text: string) => new TextEncoder().encode(text);

export const rows: Row[] = [
  {
    name: 'decodeText',
    build: (s, { fn }) => pipe(s, map(fn((x) => bytes(`é${x}`))), decodeText()),
    model: (xs) => xs.map((x) => `é${x}`),
    bad: [() => decodeText('utf-9'), () => decodeText(wrong(8))],
  },
  {
    name: 'splitLines with two lines a chunk',
    build: (s, { fn }) => pipe(s, map(fn((x) => bytes(`${x}\r\n\n`))), splitLines()),
    model: (xs) => xs.flatMap((x) => [`${x}`, '']),
    bad: [() => splitLines({ maxLength: 0 }), () => splitLines({ encoding: 'ansi' }), () => splitLines(wrong(80))],
  },
  {
    name: 'splitLines with one line in all',
    build: (s, { fn }) => pipe(s, map(fn(String)), splitLines()),
    model: (xs) => (xs.length > 0 ? [xs.map(String).join('')] : []),
    failing: (_, error) => ({ values: [], error }),
  },
];
