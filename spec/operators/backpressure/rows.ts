import {
  onBackpressureBuffer,
  onBackpressureDrop,
  onBackpressureLatest,
  onBackpressureReduce,
  pipe,
  rebatchRequests,
} from '../../../index.js';
import { wrong, type Row } from '../../support/scenario-row.js';

const lossless = { model: (xs) => xs, failing: (values, error) => ({ values, error }) };
// The table gives lossy rows demand for every item, so what they drop is shown in overflow.spec.ts.
const lossy = { ...lossless, lossy: true };

export const rows: Row[] = [
  {
    name: 'onBackpressureBuffer',
    build: (s) => pipe(s, onBackpressureBuffer()),
    ...lossless,
    bad: [
      () => onBackpressureBuffer(wrong(16)),
      () => onBackpressureBuffer({ capacity: 0 }),
      () => onBackpressureBuffer({ strategy: wrong('drop') }),
      () => onBackpressureBuffer({ onOverflow: wrong(1) }),
    ],
  },
  ...(['error', 'dropOldest', 'dropLatest'] as const).map((strategy): Row => ({
    name: `onBackpressureBuffer with '${strategy}'`,
    build: (s) => pipe(s, onBackpressureBuffer({ capacity: 300, strategy })),
    ...lossless,
  })),
  {
    name: 'onBackpressureDrop',
    build: (s) => pipe(s, onBackpressureDrop()),
    ...lossy,
    bad: [() => onBackpressureDrop(wrong(1))],
  },
  {
    name: 'onBackpressureLatest',
    build: (s) => pipe(s, onBackpressureLatest()),
    ...lossy,
    bad: [() => onBackpressureLatest(wrong({}))],
  },
  {
    name: 'onBackpressureReduce',
    build: (s) =>
      pipe(
        s,
        onBackpressureReduce<number>((a, b) => a + b),
      ),
    ...lossy,
    bad: [() => onBackpressureReduce(wrong(undefined))],
  },
  {
    name: 'rebatchRequests',
    build: (s) => pipe(s, rebatchRequests(4)),
    ...lossless,
    bad: [() => rebatchRequests(0), () => rebatchRequests(1.5)],
  },
  { name: 'rebatchRequests one at a time', build: (s) => pipe(s, rebatchRequests(1)), ...lossless },
];
