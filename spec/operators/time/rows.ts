import { observeOn, pipe, subscribeOn, trampolineScheduler } from '../../../index.js';
import { wrong, type Row } from '../../support/scenario-row.js';

const same = (xs) => xs;
const valuesFirst = (values, error) => ({ values, error });

export const rows: Row[] = [
  {
    name: 'observeOn',
    build: (s, { scheduler }) => pipe(s, observeOn(scheduler)),
    model: same,
    failing: valuesFirst,
    bad: [() => observeOn(wrong({})), () => observeOn(trampolineScheduler, { prefetch: 0 })],
  },
  {
    name: 'observeOn the trampoline',
    build: (s) => pipe(s, observeOn(trampolineScheduler, { prefetch: 2 })),
    model: same,
    failing: valuesFirst,
  },
  {
    name: 'subscribeOn',
    build: (s, { scheduler }) => pipe(s, subscribeOn(scheduler)),
    model: same,
    failing: valuesFirst,
    bad: [() => subscribeOn(wrong(undefined))],
  },
];
