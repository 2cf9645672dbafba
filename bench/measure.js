import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { MODES } from './rows.js';

/** A peer that needs longer than this for one cell is left out of its row. */
const PATIENCE_MS = 20_000;
/** The libraries that the targets are about. Only their cells are repeated. */
const MAIN = ['rxflume', 'rxjs', 'most'];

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

/** The median of several processes. Its margin is the wider of its own and half the spread between them. */
function median(cells) {
  const sorted = cells.toSorted((a, b) => a.ms - b.ms);
  const { ms, margin } = sorted[sorted.length >> 1];
  const spread = (50 * (sorted.at(-1).ms - sorted[0].ms)) / ms;
  return { ms: Number(ms.toPrecision(3)), margin: Math.round(Math.max(margin, spread)) };
}

/** Times a row for each library that has it, and fails unless all give the same result. */
export async function measureRow(row, libraries, { seconds, repeats }, earlier) {
  const measured = { ...row, result: earlier.find(({ name }) => name === row.like)?.result, tooSlow: [] };
  const entrants = [];
  for (const library of libraries) {
    if (row.name in (await import(`./libraries/${library}.js`)).jobs) entrants.push(library);
  }
  for (const mode of MODES) {
    const runs = {};
    // Libraries take turns, so that a slow minute of the machine falls on all of them.
    for (let round = 0; round < repeats; round++) {
      for (const library of entrants) {
        if (measured.tooSlow.includes(library) || (round > 0 && !MAIN.includes(library))) continue;
        if (library === 'loop' && mode === 'busy') continue;
        if (process.stderr.isTTY) process.stderr.write(`${row.name}, ${mode}: ${library}\x1b[K\r`);
        try {
          const cell = await inProcess('cell.js', [library, row.name, mode, seconds]);
          if (cell.result !== (measured.result ??= cell.result)) {
            throw new Error(`${row.name}: ${library} gave ${cell.result}, not ${measured.result}`);
          }
          (runs[library] ??= []).push(cell);
        } catch (error) {
          if (!error.killed || library === 'rxflume') throw error;
          measured.tooSlow.push(library);
        }
      }
    }
    measured[mode] = Object.fromEntries(Object.entries(runs).map(([library, cells]) => [library, median(cells)]));
  }
  return measured;
}
