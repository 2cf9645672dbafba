// The generated parts of the README and of docs/performance.md, as Markdown.
import { CORE, LIBRARIES, MODES, VARIANTS } from '../rows.js';
import { GROUPS, losses, overGroup, speedUp, times } from './summary.js';
import { titleOf } from './titles.js';

const OURS = ['rxflume', 'uncompiled'];
const PEERS = ['most', 'wonka', 'ix', 'effect'];

const table = (head, rows) =>
  [head, head.map((_, i) => (i === 0 ? '---' : '--:')), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

const cell = (timing) => (timing ? `${timing.ms}${timing.margin ? ` +${timing.margin}%` : ''}` : '');

function timings(rows, group, mode) {
  const chosen = rows.filter((row) => row.group === group);
  // A plain loop has nothing that a busy process could change, so it is timed once.
  const timing = (row, name) => row[mode][name] ?? (name === 'loop' ? row.fresh.loop : undefined);
  const present = Object.keys(LIBRARIES).filter((name) => chosen.some((row) => timing(row, name)));
  return table(
    ['Job', ...present.map((name) => LIBRARIES[name]), 'vs RxJS'],
    chosen.map((row) => [
      titleOf(row.name),
      ...present.map((name) => cell(timing(row, name)) || (row.tooSlow.includes(name) ? 'too slow' : '')),
      times(speedUp(row, mode, 'rxjs', rows)),
    ]),
  );
}

function demand(rows) {
  const find = (name) => rows.find((row) => row.name === name);
  return table(
    ['Job', ...VARIANTS],
    CORE.map((name) => [titleOf(name), ...VARIANTS.map((variant) => cell(find(`${name}, ${variant}`)?.busy.rxflume))]),
  );
}

function lost(rows) {
  const all = losses(rows);
  const lines = [...new Set(all.map(({ row }) => row))].map((row) => [
    titleOf(row.name),
    ...MODES.map((mode) =>
      all
        .filter((loss) => loss.row === row && loss.mode === mode)
        .map(({ peer, ratio }) => `${LIBRARIES[peer]} ${(1 / ratio).toFixed(2)}×`)
        .join(', '),
    ),
  ]);
  return lines.length > 0 ? table(['Job', 'Faster, fresh', 'Faster, busy'], lines) : 'None in this run.';
}

const major = ({ versions }) => `Node ${parseInt(versions.Node)}`;

/** Each function gets the saved results, and those of the newest Node, and fills the marked place of its name. */
export const sections = {
  speed({ rows }) {
    const means = (group) => OURS.map((ours) => `**${times(overGroup(rows, group, 'rxjs', ours).mean)}**`);
    const [synchronous, , events, firstRun] = GROUPS;
    return [
      'Times as fast as RxJS 7, as geometric means. The process has run 60 other pipelines first, as a real program has.',
      table(
        ['', 'Compiled (servers)', 'Uncompiled (browsers)'],
        [synchronous, events, firstRun].map((group) => [group.title, ...means(group)]),
      ),
      '![Speed against RxJS on each job](docs/performance.svg)',
      '[Performance](docs/performance.md) has the method, the other libraries and the jobs that rxflume loses.',
    ].join('\n\n');
  },
  summary: (...runs) =>
    table(
      ['', ...runs.flatMap((run) => [major(run), `${major(run)}, uncompiled`])],
      GROUPS.map((group) => [
        group.title,
        ...runs.flatMap(({ rows }) =>
          OURS.map((ours) => overGroup(rows, group, 'rxjs', ours)).map(
            ({ mean, least }) => `**${times(mean)}** (${times(least)})`,
          ),
        ),
      ]),
    ),
  peers: ({ rows }) =>
    table(
      ['', ...PEERS.map((peer) => LIBRARIES[peer])],
      GROUPS.map((group) => [group.title, ...PEERS.map((peer) => times(overGroup(rows, group, peer).mean))]).filter(
        ([, ...means]) => means.some(Boolean),
      ),
    ),
  setup: ({ date, machine, versions }, newest) =>
    `Measured on ${date} on ${machine}, with ${Object.entries(versions)
      .map((entry) => entry.join(' '))
      .join(', ')}. The ${major(newest)} columns are from Node ${newest.versions.Node}.`,
  losses: ({ rows }) => lost(rows),
  busy: ({ rows }) => timings(rows, 'synchronous', 'busy'),
  fresh: ({ rows }) => timings(rows, 'synchronous', 'fresh'),
  events: ({ rows }) => timings(rows, 'events', 'busy'),
  first: ({ rows }) => timings(rows, 'first run', 'busy'),
  demand: ({ rows }) => demand(rows),
  asynchronous: ({ rows }) => timings(rows, 'asynchronous', 'busy'),
  footprint: ({ footprint = [] }) => table(['Pipeline', 'rxflume', 'RxJS'], footprint.map(Object.values)),
  growth: ({ growth = [] }) =>
    table(
      ['Pipeline', 'Time', 'Live heap, kB'],
      growth.map(({ pipeline, timeRatio, heapGrowthKB }) => [pipeline, times(timeRatio), heapGrowthKB]),
    ),
  variety: ({ variety = [] }) =>
    table(
      ['Items in each', 'µs', 'µs, uncompiled', 'Bytes kept', 'Bytes kept, uncompiled'],
      variety.map(Object.values),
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
