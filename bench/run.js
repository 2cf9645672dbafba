// npm run bench [-- NAME... --all --json FILE]
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { measureRow, versions } from './measure.js';
import { measureFootprint, measureGrowth } from './memory/heap.js';
import { measurePipeMemory } from './memory/pipe.js';
import { printHeader, printRow, printSection, printTargets } from './report/terminal.js';
import { DEFAULT_ROWS, LIBRARIES, ROWS } from './rows.js';
import { measureThreads } from './threads/run.js';

const SECTIONS = {
  footprint: measureFootprint,
  growth: measureGrowth,
  pipe: async () => (await measurePipeMemory()).rows,
  threads: measureThreads,
};

function refuse(reason) {
  console.error(`bench: ${reason}`);
  process.exit(2);
}

function readArguments() {
  try {
    const args = process.argv.slice(2);
    // A bare --json saves to the file that the report is drawn from.
    const bare = args.findIndex((arg, i) => arg === '--json' && !args[i + 1]?.endsWith('.json'));
    if (bare >= 0) args[bare] = '--json=bench/results.json';
    return parseArgs({ args, allowPositionals: true, options: { all: { type: 'boolean' }, json: { type: 'string' } } });
  } catch (error) {
    refuse(error.message);
  }
}

const { positionals: names, values } = readArguments();
const matches = (name, wanted) => name.toLowerCase().includes(wanted.toLowerCase());
const named = (name) => names.some((wanted) => matches(name, wanted));
const known = [...ROWS.map((row) => row.name), ...Object.keys(SECTIONS)];
for (const wanted of names) {
  if (!known.some((name) => matches(name, wanted)))
    refuse(`no row is named "${wanted}". There are: ${known.join('; ')}`);
}

const rows = names.length > 0 ? ROWS.filter((row) => named(row.name)) : values.all ? ROWS : DEFAULT_ROWS;
const sections = Object.keys(SECTIONS).filter((name) => (names.length > 0 ? named(name) : values.all));
const libraries = values.all ? Object.keys(LIBRARIES) : ['rxflume', 'rxjs', 'most', 'loop'];
const effort = values.all ? { seconds: 0.4, repeats: 3 } : { seconds: 0.2, repeats: 1 };

const results = {
  date: new Date().toISOString().slice(0, 10),
  machine: `${cpus().length} cores of ${cpus()[0].model.trim()}, ${process.platform} ${process.arch}`,
  versions,
  rows: [],
};

if (rows.length > 0) printHeader(libraries);
for (const row of rows) {
  results.rows.push(await measureRow(row, libraries, effort, results.rows));
  printRow(results.rows.at(-1), libraries, results.rows);
}
for (const name of sections) printSection(name, (results[name] = await SECTIONS[name]()));
printTargets(results);
if (values.json) writeFileSync(values.json, `${JSON.stringify(results)}\n`);
