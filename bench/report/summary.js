// The ratios that follow from a run's results.
import { LIBRARIES, MODES } from '../rows.js';

export const times = (ratio, digits = 1) => (ratio === undefined ? '' : `${ratio.toFixed(ratio < 99.5 ? digits : 0)}×`);

/** How many times as fast as a peer rxflume is on a row. A variant is compared with the peer's plain row. */
export function speedUp(row, mode, peer, rows, ours = 'rxflume') {
  // No peer has a stage like hide(), so the rows with one between all stages have no counterpart.
  if (row.name.endsWith('hidden')) return undefined;
  const theirs = (rows.find(({ name }) => name === row.like) ?? row)[mode][peer];
  return theirs && row[mode][ours] && theirs.ms / row[mode][ours].ms;
}

/** The sets of rows that have a mean of their own. */
export const GROUPS = [
  { title: 'Synchronous jobs, busy process', mode: 'busy', has: ({ group }) => group === 'synchronous' },
  { title: 'Synchronous jobs, fresh process', mode: 'fresh', has: ({ group }) => group === 'synchronous' },
  { title: 'Events through subjects', mode: 'busy', has: ({ group }) => group === 'events' },
  { title: "A job's first run, 200,000 items", mode: 'busy', has: ({ size }) => size === 200_000 },
  { title: "A job's first run, 1,000 items", mode: 'busy', has: ({ size }) => size === 1000 },
  { title: 'Asynchronous jobs', mode: 'busy', has: ({ group }) => group === 'asynchronous' },
];

/** The geometric mean and the least of the speed-ups on the rows of a group that the peer has. */
export function overGroup(rows, { mode, has }, peer, ours) {
  const ratios = rows
    .filter(has)
    .map((row) => speedUp(row, mode, peer, rows, ours))
    .filter(Boolean);
  if (ratios.length === 0) return {};
  return {
    mean: Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length),
    least: Math.min(...ratios),
  };
}

/** Every cell in which another library is faster than rxflume. Variants are held against RxJS alone. */
export function losses(rows) {
  const peers = Object.keys(LIBRARIES).filter((peer) => peer !== 'loop' && peer !== 'uncompiled');
  return rows.flatMap((row) =>
    MODES.flatMap((mode) =>
      (row.like ? ['rxjs'] : peers)
        .map((peer) => ({ row, mode, peer, ratio: speedUp(row, mode, peer, rows) }))
        .filter(({ ratio }) => ratio < 1),
    ),
  );
}
