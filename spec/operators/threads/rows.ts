import { parallel, pipe, sequential } from '../../../index.js';
import { mapOnThreads, runOnThreads } from '../../../operators/threads/index.js';
import { wrong, type Row } from '../../support/scenario-row.js';

/** table.spec.ts runs the workers' code on this thread, and gives it the exports of this module. */
const WORK = 'memory:work';

const boxed = (xs) => xs.map((x) => [x]);
const valuesFirst = (xs, error) => ({ values: boxed(xs), error });

export const rows: Row[] = [
  {
    name: 'mapOnThreads',
    build: (s) => pipe(s, mapOnThreads(WORK, { export: 'box' })),
    model: boxed,
    failing: valuesFirst,
    async: true,
    bad: [
      () => mapOnThreads('./work.js'),
      () => mapOnThreads(wrong((x) => x)),
      () => mapOnThreads(wrong(undefined)),
      () => mapOnThreads(WORK, wrong('box')),
      () => mapOnThreads(WORK, { export: wrong(1) }),
      () => mapOnThreads(WORK, { pool: wrong({ size: 2 }) }),
      () => mapOnThreads(WORK, { ordered: wrong('no') }),
      () => mapOnThreads(WORK, { transfer: wrong([]) }),
      () => mapOnThreads(WORK, { onFailure: wrong('ignore') }),
      () => mapOnThreads(WORK, { prefetch: 0 }),
    ],
  },
  {
    name: 'mapOnThreads that skips failures',
    build: (s, { fn }) =>
      pipe(s, mapOnThreads(WORK, { export: 'boxUnlessTwo', prefetch: 3, onFailure: fn(() => 'skip' as const) })),
    model: (xs) => boxed(xs.filter((x) => x !== 2)),
    async: true,
  },
  {
    name: 'runOnThreads',
    build: (s) => pipe(s, parallel({ rails: 1 }), runOnThreads(WORK, { export: 'boxing', prefetch: 3 }), sequential()),
    model: boxed,
    failing: valuesFirst,
    async: true,
    bad: [
      () => runOnThreads('work.js'),
      () => runOnThreads(WORK, { args: wrong(1) }),
      () => runOnThreads(WORK, { prefetch: 0 }),
      () => runOnThreads(WORK, { pool: wrong(null) }),
      () => runOnThreads(WORK)(wrong([])),
    ],
  },
];
