import { decodeServerEvents, encodeServerEvents, map, pipe } from '../../../index.js';
import { wrong, type Row } from '../../support/scenario-row.js';

const bytes = (text: string) => new TextEncoder().encode(text);

export const rows: Row[] = [
  {
    name: 'decodeServerEvents',
    build: (s, { fn }) => pipe(s, map(fn((x) => bytes(`:\nid: ${x}\ndata: a\n\ndata: b\n\n`))), decodeServerEvents()),
    model: (xs) =>
      xs.flatMap((x) => ['a', 'b'].map((data) => ({ data, event: 'message', id: `${x}`, retry: undefined }))),
    bad: [() => decodeServerEvents({ maxLength: 0 }), () => decodeServerEvents(wrong(80))],
  },
  {
    name: 'encodeServerEvents',
    build: (s, { fn }) => pipe(s, map(fn((x) => ({ data: `${x}` }))), encodeServerEvents()),
    model: (xs) => xs.map((x) => bytes(`data: ${x}\n\n`)),
    bad: [
      () => encodeServerEvents({ keepAlive: 0 }),
      () => encodeServerEvents({ keepAlive: wrong('5') }),
      () => encodeServerEvents({ scheduler: wrong(1) }),
    ],
  },
];
