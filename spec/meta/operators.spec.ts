import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import * as operators from '../../operators/index.js';
import type { Row } from '../support/scenario-row.js';
import { exportsOf, ROOT } from './catalogue.js';

const SPECS = join(ROOT, 'spec/operators');
const files = readdirSync(SPECS, { recursive: true, encoding: 'utf8' }).map((file) => join(SPECS, file));
const rowFiles = files.filter((file) => file.endsWith('rows.ts'));

const portable = exportsOf(join(ROOT, 'operators/index.ts'));
/** The threads entry point also exports `computation`, which returns a pool and is no operator. */
const threaded = exportsOf(join(ROOT, 'operators/threads/index.ts')).filter(({ name }) => name !== 'computation');
const catalogue = [...portable, ...threaded];
/** These need a stream or a server of the host's, so they have specs of their own in place of rows and marbles. */
const adapters = ['operators/node', 'operators/redis', 'operators/rxjs'].flatMap((dir) =>
  exportsOf(join(ROOT, dir, 'index.ts')),
);
const documented = [...catalogue, ...adapters];
/** These end a pipe, or leave it, so they have no stream of their own to draw. */
const lastStages = new Set(exportsOf(join(ROOT, 'operators/consume/index.ts')).map(({ name }) => name));

const namesWithout = (pattern: RegExp, entries = documented) =>
  entries.filter(({ doc }) => !pattern.test(doc)).map(({ name }) => name);

test('the catalogue holds every function that the entry point exports', () => {
  const isFunction = (value: unknown) => typeof value === 'function' && !String(value).startsWith('class');
  const exported = Object.keys(operators).filter((name) => isFunction(operators[name]));
  expect(portable.map(({ name }) => name).sort()).toEqual(exported.sort());
});

test('every operator and source has a row in the scenario table', async () => {
  const modules: Record<string, unknown>[] = await Promise.all(rowFiles.map((file) => import(file)));
  const rows = modules.flatMap((module) => Object.values(module).filter(Array.isArray).flat()) as Row[];
  const covered = new Set(rows.filter((row) => row?.build).map(({ name }) => name.split(/[ ,]/)[0]));
  expect(catalogue.map(({ name }) => name).filter((name) => !covered.has(name))).toEqual([]);
});

test('every file of rows is run by a spec', () => {
  const read = (file: string) => readFileSync(file, 'utf8');
  const isRun = (file: string): boolean =>
    files
      .filter((other) => other !== file && other.endsWith('.ts') && dirname(other) === dirname(file))
      .filter((other) => read(other).includes(`'./${basename(file, '.ts')}.js'`))
      .some((other) => (other.endsWith('.spec.ts') ? read(other).includes('runScenarios(') : isRun(other)));
  expect(rowFiles.filter((file) => !isRun(file))).toEqual([]);
});

describe('the doc comment of every operator and source', () => {
  test('opens with a sentence', () => {
    expect(namesWithout(/^\/\*\*\s+[A-Z`{]/)).toEqual([]);
  });

  test('has a text marble, unless it is a last stage', () => {
    expect(
      namesWithout(
        /```text\n[^`]*\S[^`]*```/,
        catalogue.filter(({ name }) => !lastStages.has(name)),
      ),
    ).toEqual([]);
  });

  test('has a Backpressure note', () => {
    expect(namesWithout(/\*\*Backpressure:\*\*\s+[^\s@]/)).toEqual([]);
  });

  test('has an example that uses it', () => {
    const exampleOf = (doc: string) => /@example\s+```ts(?: no-run)?\n([^]*?)```/.exec(doc)?.[1] ?? '';
    const lacking = documented.filter(({ name, doc }) => !new RegExp(`\\b${name}[(<]`).test(exampleOf(doc)));
    expect(lacking.map(({ name }) => name)).toEqual([]);
  });
});
