import { execFile, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { modesOf } from './rows.js';

/** A peer that needs longer than this for one cell is left out of its row. */
const PATIENCE_MS = 20_000;
/** The libraries that the headline figures are about. Only their cells are repeated. */
const REPEATED = ['rxflume', 'uncompiled', 'rxjs'];

const versionOf = (name) =>
  JSON.parse(readFileSync(new URL(`../node_modules/${name}/package.json`, import.meta.url), 'utf8')).version;

export const versions = {
  Node: process.versions.node,
  ...Object.fromEntries(['rxjs', '@most/core', 'wonka', 'ix', 'effect', 'piscina'].map((id) => [id, versionOf(id)])),
};

/** Runs a script of this folder in a new process, and returns the JSON that it prints. */
export async function inProcess(script, args, flags = []) {
  const file = fileURLToPath(new URL(script, import.meta.url));
  const { stdout } = await promisify(execFile)(process.execPath, [...flags, file, ...args], { timeout: PATIENCE_MS });
  return JSON.parse(stdout);
}

/** Runs rows one after another in a new process. A peer that is too slow for one goes on without it in another. */
async function* cellsOf(library, mode, seconds, names) {
  const file = fileURLToPath(new URL('cell.js', import.meta.url));
  for (const left = [...names]; left.length > 0;) {
    const args = [file, library, mode, seconds, ...left];
    const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
    const patience = setTimeout(() => child.kill(), PATIENCE_MS);
    for await (const line of createInterface({ input: child.stdout })) {
      patience.refresh();
      left.shift();
      yield JSON.parse(line);
    }
    clearTimeout(patience);
    if (left.length === 0) return;
    if (!child.killed || REPEATED.includes(library)) throw new Error(`${left[0]}: ${library} failed`);
    yield { row: left.shift(), tooSlow: true };
  }
}

/** The fastest of several processes, with the distance to their median as its margin. */
function summarize(times) {
  const sorted = times.toSorted((a, b) => a - b);
  const ms = sorted[0];
  return { ms: Number(ms.toPrecision(3)), margin: Math.round((100 * (sorted[sorted.length >> 1] - ms)) / ms) };
}

/** The rows that share a process. A fresh process runs one row, and a first run must not follow one of another size. */
function batchesOf(rows, mode) {
  const batches = new Map();
  for (const row of rows.filter((row) => modesOf(row).includes(mode))) {
    const key = mode === 'fresh' ? row.name : row.size;
    batches.set(key, [...(batches.get(key) ?? []), row]);
  }
  return [...batches.values()];
}

async function takesPart(library, mode, row) {
  const { jobs, operators } = await import(`./libraries/${library}.js`);
  if (library === 'loop' && mode !== modesOf(row)[0]) return false;
  return row.size ? operators !== undefined : row.name in jobs;
}

/** Times each row for each library that has it, and fails unless all give the same result. */
export async function measureRows(chosen, libraries, { seconds, repeats, modes }) {
  const rows = new Map(chosen.map((row) => [row.name, { ...row, tooSlow: [], fresh: {}, busy: {} }]));
  for (const mode of modes) {
    for (const batch of batchesOf([...rows.values()], mode)) {
      const times = new Map(batch.map((row) => [row.name, {}]));
      // Libraries take turns, so that a slow minute of the machine falls on all of them. A first run is one sample.
      for (let round = 0; round < (batch[0].size ? 2 * repeats - 1 : repeats); round++) {
        for (const library of libraries.filter((library) => round === 0 || REPEATED.includes(library))) {
          const names = [];
          for (const row of batch) if (await takesPart(library, mode, row)) names.push(row.name);
          for await (const cell of cellsOf(library, mode, seconds, names)) {
            const row = rows.get(cell.row);
            if (process.stderr.isTTY) process.stderr.write(`${row.name}, ${mode}: ${library}\x1b[K\r`);
            if (cell.tooSlow) row.tooSlow.push(library);
            else if (cell.result !== (row.result ??= rows.get(row.like)?.result ?? cell.result)) {
              throw new Error(`${row.name}: ${library} gave ${cell.result}, not ${row.result}`);
            } else (times.get(row.name)[library] ??= []).push(cell.ms);
          }
        }
      }
      for (const [name, byLibrary] of times) {
        for (const [library, all] of Object.entries(byLibrary)) rows.get(name)[mode][library] = summarize(all);
      }
    }
  }
  return [...rows.values()];
}
