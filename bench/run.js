// npm run bench [-- NAME... --all --json FILE --libraries A,B --mode fresh|busy --repeats N]
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { measureRows, versions } from './measure.js';
import { measureFootprint, measureGrowth, measureVariety } from './memory/heap.js';
import { measurePipeMemory } from './memory/pipe.js';
import { printHeader, printMeans, printRow, printSection } from './report/terminal.js';
import { DEFAULT_ROWS, LIBRARIES, MODES, ROWS } from './rows.js';
import { measureThreads } from './threads/run.js';

const SECTIONS = {
  footprint: measureFootprint,
  growth: measureGrowth,
  variety: measureVariety,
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
    const text = { type: 'string' };
    const options = { all: { type: 'boolean' }, json: text, libraries: text, mode: text, repeats: text };
    return parseArgs({ args, allowPositionals: true, options });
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
const usual = values.all ? Object.keys(LIBRARIES) : ['rxflume', 'uncompiled', 'rxjs', 'loop'];
const libraries = values.libraries?.split(',') ?? usual;
const modes = values.mode ? [values.mode] : MODES;
const repeats = Number(values.repeats ?? (values.all ? 3 : 1));
if (!libraries.every((name) => name in LIBRARIES)) refuse(`--libraries takes some of ${Object.keys(LIBRARIES)}`);
if (!MODES.includes(modes[0])) refuse(`--mode takes one of ${MODES}`);
if (!(Number.isInteger(repeats) && repeats > 0)) refuse('--repeats takes a positive integer');

const results = {
  date: new Date().toISOString().slice(0, 10),
  machine: `${cpus().length} cores of ${cpus()[0].model.trim()}, ${process.platform} ${process.arch}`,
  versions,
  rows: await measureRows(rows, libraries, { seconds: 0.25, repeats, modes }),
};

if (rows.length > 0) printHeader(libraries);
for (const row of results.rows) printRow(row, libraries, results.rows);
for (const name of sections) printSection(name, (results[name] = await SECTIONS[name]()));
printMeans(results.rows);
if (values.json) writeFileSync(values.json, `${JSON.stringify(withSaved(values.json))}\n`);

/** A run of named rows or sections replaces only those in the file. */
function withSaved(file) {
  if (names.length === 0 || !existsSync(file)) return results;
  const saved = JSON.parse(readFileSync(file, 'utf8'));
  const byName = new Map([...saved.rows, ...results.rows].map((row) => [row.name, row]));
  return { ...saved, ...results, rows: [...byName.values()] };
}
