import * as rxjs from 'rxjs';
import * as ajax from 'rxjs/ajax';
import * as fetch from 'rxjs/fetch';
import * as operators from 'rxjs/operators';
import * as rxjsTesting from 'rxjs/testing';
import * as webSocket from 'rxjs/webSocket';
import * as rxflume from '../../index.js';
import * as threads from '../../operators/threads/index.js';
import * as testing from '../../src/testing/index.js';
import { namesIn, readPage, rowsOf, sameNamesOf, spansOf } from './migration-tables.js';

const exportsOf = (...modules: object[]) => modules.flatMap(Object.keys).filter((name) => name !== 'default');

/** What a recipe may name besides our exports and single letters. */
const OTHER_NAMES = [
  'as const for function let new return undefined yield',
  'AggregateError Array Infinity Object Promise Symbol fetch promisify true ajax webSocket',
  'accumulator acquire action add arrayLike call combiner compare date equals handler kept key ms next nodeCall object observer onComplete onError',
  'other out period producer remove scheduler seed selector signal source start state step Type url value wait',
].flatMap((line) => line.split(' '));

test('the names that need only a new import are exported by both libraries', () => {
  const lists = readPage('from-rxjs.md').match(/^- \*\*\w[\w ]+:\*\* .*/gm)!;
  const names = lists.flatMap(spansOf);
  expect(names.length).toBeGreaterThan(20);
  expect(names.filter((name) => !(name in rxjs && name in rxflume))).toEqual([]);
});

test('every export of RxJS has a row, or is listed as the same', () => {
  const page = readPage('from-rxjs.md');
  const leading = rowsOf(page).flatMap(({ theirs }) => theirs.flatMap((code) => code.split('), ')));
  const covered = [...leading.map((code) => /^(?:new )?(\w*)/.exec(code)![1]), ...sameNamesOf(page)];
  const names = exportsOf(rxjs, operators, ajax, fetch, webSocket, rxjsTesting);
  expect(names.length).toBeGreaterThan(170);
  expect(names.filter((name) => !covered.includes(name))).toEqual([]);
});

describe.each(['from-rxjs.md', 'from-rxjava.md'])('%s', (name) => {
  const page = readPage(name);
  const exported = exportsOf(rxflume, testing, threads);

  test('the names listed as the same are exported', () => {
    expect(sameNamesOf(page).length).toBeGreaterThan(50);
    expect(sameNamesOf(page).filter((name) => !exported.includes(name))).toEqual([]);
  });

  test('the equivalents name only what is exported', () => {
    const names = rowsOf(page).flatMap(({ ours }) => ours.flatMap(namesIn));
    expect(names.length).toBeGreaterThan(200);
    const known = new Set([...exported, ...OTHER_NAMES]);
    expect(names.filter((name) => name.length > 1 && !known.has(name))).toEqual([]);
  });
});
