import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as rxflume from '../../index.js';
import { readPage, rowsOf } from './migration-tables.js';
import { SOURCES, trace } from './run-recipe.js';

// Runs recipes as the page writes them, against what Record.java saw RxJava 3.1.5 do for each of the sources.

const rows = rowsOf(readPage('from-rxjava.md'));
const lines = readFileSync(join(__dirname, 'rxjava-traces.jsonl'), 'utf8').trim().split('\n');

function recipeFor(code: string): string {
  const { theirs, ours } = rows.find(({ theirs }) => theirs.includes(code))!;
  return ours[ours.length === theirs.length ? theirs.indexOf(code) : 0];
}

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

test.each(lines.map((line) => JSON.parse(line) as string[]))('%s', async (code, ...expected) => {
  const traces: string[] = [];
  for (const script of Object.values(SOURCES)) {
    const { words } = await trace(rxflume, recipeFor(code), script);
    traces.push(words.join(' ').replaceAll('"', ''));
  }
  expect(traces).toEqual(expected);
});
