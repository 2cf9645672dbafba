// The generated parts of the README and of docs/performance.md, as Markdown.
import { CORE, LIBRARIES, MODES, VARIANTS } from '../rows.js';
import { losses, meanSpeedUp, speedUp, speedUps, targets, times } from './summary.js';

const table = (head, rows) =>
  [head, head.map((_, i) => (i === 0 ? '---' : '--:')), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

const cell = (timing) => (timing ? `${timing.ms} ±${timing.margin}%` : '');

function timings(rows, group, modes) {
  const chosen = rows.filter((row) => row.group === group);
  const present = Object.keys(LIBRARIES).filter((name) => chosen.some((row) => modes.some((mode) => row[mode][name])));
  return table(
    ['Row', ...present.map((name) => LIBRARIES[name]), 'vs RxJS'],
    chosen.flatMap((row) =>
      modes.map((mode) => [
        modes.length > 1 ? `${row.name}, ${mode}` : row.name,
        ...present.map((name) => (row.tooSlow.includes(name) ? 'too slow' : cell(row[mode][name]))),
        times(speedUp(row, mode, 'rxjs', rows)),
      ]),
    ),
  );
}

function demand(rows) {
  const find = (name) => rows.find((row) => row.name === name);
  return table(
    ['Row', ...VARIANTS],
    CORE.flatMap((name) =>
      MODES.map((mode) => [
        `${name}, ${mode}`,
        ...VARIANTS.map((variant) => cell(find(`${name}, ${variant}`)?.[mode].rxflume)),
      ]),
    ),
  );
}

function lost(rows) {
  const all = losses(rows);
  const lines = [...new Set(all.map(({ row }) => row))].map((row) => [
    row.name,
    ...MODES.map((mode) =>
      all
        .filter((loss) => loss.row === row && loss.mode === mode)
        .map(({ peer, ratio }) => `${LIBRARIES[peer]} ${(1 / ratio).toFixed(2)}×`)
        .join(', '),
    ),
  ]);
  return lines.length > 0 ? table(['Row', 'Faster, fresh', 'Faster, busy'], lines) : 'None in this run.';
}

/** Each function gets the saved results, and fills the marked place of its name. */
export const sections = {
  speed({ rows }) {
    const means = (peer) => MODES.map((mode) => `**${times(meanSpeedUp(rows, mode, peer))}**`);
    const count = rows.filter(({ group }) => group === 'synchronous').length;
    return [
      `Speed as a multiple of each library's, as the geometric mean of up to ${count} synchronous jobs. A busy process has run 60 other pipelines first, as a real program has.`,
      table(
        ['Against', 'Fresh process', 'Busy process'],
        [
          ['RxJS 7', ...means('rxjs')],
          ['@most/core', ...means('most')],
        ],
      ),
      '![Speed against RxJS on each job, fresh and busy](docs/performance.svg)',
      '[Performance](docs/performance.md) has the method, the other libraries and the rows that rxflume loses.',
    ].join('\n\n');
  },
  setup: ({ date, machine, versions }) =>
    `Measured on ${date} on ${machine}, with ${Object.entries(versions)
      .map((entry) => entry.join(' '))
      .join(', ')}.`,
  targets: (results) =>
    table(
      ['', 'Measured', 'Target', 'Met'],
      targets(results).map(({ what, measured, target, met }) => [
        what,
        times(measured, 2),
        target,
        met ? 'yes' : '**no**',
      ]),
    ),
  median({ rows }) {
    const [fresh, busy] = MODES.map((mode) => speedUps(rows, mode, 'rxjs')).map((all) => times(all[all.length >> 1]));
    return `The median synchronous row is ${fresh} as fast as RxJS fresh, and ${busy} busy.`;
  },
  losses: ({ rows }) => lost(rows),
  fresh: ({ rows }) => timings(rows, 'synchronous', ['fresh']),
  busy: ({ rows }) => timings(rows, 'synchronous', ['busy']),
  demand: ({ rows }) => demand(rows),
  asynchronous: ({ rows }) => timings(rows, 'asynchronous', MODES),
  footprint: ({ footprint = [] }) => table(['Pipeline', 'rxflume', 'RxJS'], footprint.map(Object.values)),
  growth: ({ growth = [] }) =>
    table(
      ['Pipeline', 'Time', 'Live heap, kB'],
      growth.map(({ pipeline, timeRatio, heapGrowthKB }) => [pipeline, times(timeRatio), heapGrowthKB]),
    ),
  pipe: ({ pipe = [] }) =>
    table(
      ['Library', 'Piped, MB', 'Peak memory, MB', 'Largest backlog, MB'],
      pipe.map((row) => [LIBRARIES[row.library], row.megabytes, row.peakMB.toFixed(0), row.backlogMB.toFixed(1)]),
    ),
  threads: ({ threads = [] }) =>
    table(
      ['Work per item, µs', '`mapOnThreads`, in order', '`runOnThreads`', 'piscina, in order'],
      threads.map((row) => [
        row.itemMicroseconds,
        ...[row.mapOnThreads, row.runOnThreads, row.piscina].map((n) => times(n, 2)),
      ]),
    ),
};
