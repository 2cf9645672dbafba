// The ratios and verdicts that follow from a run's results.
import { CORE, LIBRARIES, MODES } from '../rows.js';

export const times = (ratio, digits = 1) => (ratio === undefined ? '' : `${ratio.toFixed(ratio < 99.5 ? digits : 0)}×`);

/** How many times as fast as a peer rxflume is on a row. A variant is compared with the peer's plain row. */
export function speedUp(row, mode, peer, rows) {
  // No peer has a stage like hide(), so the rows with one between all stages have no counterpart.
  if (row.name.endsWith('hidden')) return undefined;
  const theirs = (rows.find(({ name }) => name === row.like) ?? row)[mode][peer];
  return theirs && theirs.ms / row[mode].rxflume.ms;
}

/** The speed-ups on the synchronous rows that the peer has, smallest first. */
export function speedUps(rows, mode, peer) {
  const ratios = rows.filter(({ group }) => group === 'synchronous').map((row) => speedUp(row, mode, peer, rows));
  return ratios.filter(Boolean).sort((a, b) => a - b);
}

/** Their geometric mean. */
export function meanSpeedUp(rows, mode, peer) {
  const logs = speedUps(rows, mode, peer).map(Math.log);
  return logs.length > 0 ? Math.exp(logs.reduce((a, b) => a + b) / logs.length) : undefined;
}

/** Every cell in which a library, not the plain loop, is faster than rxflume. Variants are held against RxJS alone. */
export function losses(rows) {
  const peers = Object.keys(LIBRARIES).filter((peer) => peer !== 'loop');
  return rows.flatMap((row) =>
    MODES.flatMap((mode) =>
      (row.like ? ['rxjs'] : peers)
        .map((peer) => ({ row, mode, peer, ratio: speedUp(row, mode, peer, rows) }))
        .filter(({ ratio }) => ratio < 1),
    ),
  );
}

/** Each target that the run measured, as `{ what, target, measured, met }`. */
export function targets({ rows, growth = [] }) {
  const row = (name) => rows.find((candidate) => candidate.name === name);
  const ms = (name, mode, library = 'rxflume') => row(name)?.[mode][library]?.ms;
  const worst = (pick, values) => (values.some(Boolean) ? pick(...values.filter(Boolean)) : undefined);
  const overModes = (pick, f) => worst(pick, MODES.flatMap(f));
  const slowest = (peers, among) =>
    overModes(Math.min, (mode) => among.flatMap((one) => peers.map((peer) => speedUp(one, mode, peer, rows))));
  const atLeast = (what, limit, measured) => ({ what, target: `≥ ${limit}×`, measured, met: measured >= limit });
  const atMost = (what, limit, measured) => ({ what, target: `≤ ${limit}×`, measured, met: measured <= limit });
  const asynchronous = rows.filter(({ group }) => group === 'asynchronous');
  return [
    atLeast('Synchronous rows against RxJS, fresh', 10, meanSpeedUp(rows, 'fresh', 'rxjs')),
    atLeast('Synchronous rows against RxJS, busy', 4, meanSpeedUp(rows, 'busy', 'rxjs')),
    atLeast('Synchronous rows against most, fresh', 1, meanSpeedUp(rows, 'fresh', 'most')),
    atLeast('Synchronous rows against most, busy', 1.5, meanSpeedUp(rows, 'busy', 'most')),
    atLeast('Worst row against RxJS', 1, slowest(['rxjs'], rows)),
    atLeast(
      'Worst asynchronous row against Readable, IxJS and Effect',
      1,
      slowest(['readable', 'ix', 'effect'], asynchronous),
    ),
    atLeast('mapAsync against Readable.map', 3, slowest(['readable'], [row('mapAsync')].filter(Boolean))),
    atMost(
      'Async generator, time against a bare loop',
      1.5,
      overModes(Math.max, (mode) => ms('async generator', mode) / ms('async generator', 'fresh', 'loop')),
    ),
    atMost(
      'Worst request(128), time against unbounded',
      1.3,
      overModes(Math.max, (mode) =>
        CORE.map((name) => ms(`${name}, request(128)`, mode) / ms(`${name}, unbounded`, mode)),
      ),
    ),
    atMost(
      'Worst time for ten times the items',
      11,
      worst(
        Math.max,
        growth.map(({ timeRatio }) => timeRatio),
      ),
    ),
  ].filter(({ measured }) => measured !== undefined);
}
