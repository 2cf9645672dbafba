import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { PAGES } from '../docs/extract.js';
import { deadLinksIn } from '../docs/links.js';
import { installPackage, type Installed } from './support/installed.js';
import { tool } from './support/tools.js';

const ROOT = join(__dirname, '../..');
const read = (...path: string[]) => readFileSync(join(...path), 'utf8');
const SUBPATHS = Object.keys(JSON.parse(read(ROOT, 'package.json')).exports).filter((path) => !path.endsWith('.json'));
const ENTRIES = SUBPATHS.map((path) => `rxflume${path.slice(1)}`);

const PROGRAMS = {
  'every-entry.cjs': read(__dirname, 'programs/every-entry.cjs'),
  'two-copies.mjs': read(__dirname, 'programs/two-copies.js'),
  'square.cjs': 'module.exports = (n) => n * n;',
  'main.mjs': "import run from './every-entry.cjs'; await run((entry) => import(entry));",
  'main.cjs': "require('./every-entry.cjs')(require);",
};

const OUTCOME = {
  '.': [1, -1, 2, -2],
  './operators': 10,
  './schedulers': 'ran',
  './testing': [0],
  './compiler': ['// range → map → sum'],
  './inspect': 'quiet',
  './node': ['a', 'b'],
  './threads': [9],
  './redis': [{ job: 'a' }],
  './rxjs': [1, 2],
};

/** A module that imports the entry points, and that compiles only if the types are more than `any`. */
const typed = (entries: string[]) => `
  ${entries.map((entry, i) => `export * as entry${i} from '${entry}';`).join('\n')}
  import { map, pipe, range, toList, toPromise } from 'rxflume';
  export const numbers = range(1, 3);
  export const texts: Promise<string[]> = pipe(numbers, map((n) => n.toFixed()), toList(), toPromise());
  // @ts-expect-error
  pipe(numbers, toPromise());`;

let project: Installed;
const installed = (...path: string[]) => join(project.folder, 'node_modules/rxflume', ...path);
const filesIn = (folder: string) => readdirSync(folder, { recursive: true, encoding: 'utf8' });

async function printedBy(...args: string[]) {
  const { stdout, stderr } = await project.node(...args);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

/** Returns what the compiler says of the files in a strict project that checks declarations too. */
async function compile(
  files: Record<string, string>,
  options: object,
  tsc = require.resolve('typescript/bin/tsc'),
): Promise<string> {
  const strict = { strict: true, exactOptionalPropertyTypes: true, skipLibCheck: false, skipDefaultLibCheck: true };
  const compilerOptions = { ...strict, target: 'es2022', noEmit: true, ...options };
  await project.write({ ...files, 'tsconfig.json': JSON.stringify({ compilerOptions, files: Object.keys(files) }) });
  const result = await project.node(tsc).catch((error) => ({ stdout: error.stdout || String(error) }));
  return result.stdout;
}

describe('installed from its tarball', () => {
  let alone: { packages: string[]; loaded: unknown };
  beforeAll(async () => {
    project = await installPackage();
    await project.write(PROGRAMS);
    const loads = `console.log(JSON.stringify(${JSON.stringify(ENTRIES)}.filter((entry) => {
      try { return require(entry); } catch {}
    })))`;
    alone = { packages: readdirSync(installed('..')), loaded: await printedBy('-e', loads) };
    symlinkSync(join(ROOT, 'node_modules/rxjs'), installed('../rxjs'), 'junction');
  }, 240_000);
  afterAll(() => project.remove());

  test('it brings no other package, no tests and no generated reference', () => {
    expect(alone.packages.filter((name) => !name.startsWith('.'))).toEqual(['rxflume']);
    expect(filesIn(installed()).filter((file) => /^(spec|docs\/api|\.)|\.config\./.test(file))).toEqual([]);
  });

  test('it has every page of the manual, and no link in them is dead', () => {
    const dead = PAGES.flatMap((page) => deadLinksIn(installed(page)).map((link) => `${page}: ${link}`));
    expect(dead).toEqual([]);
  });

  test('only rxflume/rxjs needs its peer in order to load', () => {
    expect(alone.loaded).toEqual(ENTRIES.filter((entry) => entry !== 'rxflume/rxjs'));
  });

  test.each(['main.mjs', 'main.cjs'])('%s uses every entry point', async (main) => {
    expect(Object.keys(OUTCOME)).toEqual(SUBPATHS);
    expect(await printedBy(main)).toEqual({ outcome: OUTCOME, shared: true });
  });

  test('its declarations serve ESM and CommonJS together in Node, with no DOM library', async () => {
    const mixed = `import { numbers } from './typed.cjs'; import { sum, type Single } from 'rxflume';
      export const total: Single<number> = numbers.pipe(sum());`;
    const files = { 'typed.mts': typed(ENTRIES), 'typed.cts': typed(ENTRIES), 'mixed.mts': mixed };
    const typeRoots = [join(ROOT, 'node_modules/@types')];
    expect(await compile(files, { module: 'node16', lib: ['es2022'], types: ['node'], typeRoots })).toBe('');
  });

  test("its declarations serve a browser's bundler, with no types of Node", async () => {
    const files = { 'typed.ts': typed(ENTRIES.filter((entry) => entry !== 'rxflume/node')) };
    expect(await compile(files, { module: 'preserve', lib: ['es2022', 'dom'], types: [] })).toBe('');
  });

  describe('under the oldest TypeScript', () => {
    // RxJS's own declarations need a host's `setTimeout`.
    const portable = typed(ENTRIES.filter((entry) => entry !== 'rxflume/node' && entry !== 'rxflume/rxjs'));
    const files = { 'typed.mts': portable, 'items.mts': read(__dirname, 'programs/oldest-types.ts') };
    const hostTypes = `import { from, fromCallable, pipe, range, toReadableStream } from 'rxflume';
      import { itemOf, typeOf } from './items.mjs';
      const stream = pipe(range(1, 3), toReadableStream());
      typeOf(stream).is<ReadableStream<number>>(true);
      typeOf(itemOf(from(stream))).is<number>(true);
      fromCallable(({ signal }) => typeOf(signal).is<AbortSignal>(true));`;

    test.each([
      ['neither the DOM library nor the types of Node', files, { lib: ['es2022'], types: [] }],
      [
        'the DOM library',
        { ...files, 'host.mts': hostTypes },
        { lib: ['es2022', 'dom', 'esnext.disposable'], types: [] },
      ],
      [
        'the types of Node',
        { ...files, 'host.mts': hostTypes, 'typed.cts': typed(ENTRIES) },
        { lib: ['es2022'], types: ['node'], typeRoots: [join(ROOT, 'node_modules/@types')] },
      ],
    ])('its declarations compile with %s', async (_, files, options) => {
      expect(await compile(files, { module: 'node16', ...options }, await tool('oldestTsc'))).toBe('');
    });
  });

  test("a library's declarations can name the types that it infers", async () => {
    const files = { 'library.mts': read(__dirname, 'programs/library.ts') };
    const emit = { noEmit: false, declaration: true, emitDeclarationOnly: true, outDir: 'out' };
    expect(await compile(files, { module: 'nodenext', lib: ['es2022', 'dom'], types: [], ...emit })).toBe('');
  });

  test('both formats export the same names', async () => {
    const names = (load: string) =>
      `Promise.all(${JSON.stringify(ENTRIES)}.map(async (entry) => Object.keys(await ${load}(entry)).sort()))
        .then((names) => console.log(JSON.stringify(names)))`;
    expect(await printedBy('-e', names('require'))).toEqual(await printedBy('-e', names('import')));
  });

  test('each script has a source map, which names and holds its sources', () => {
    const scripts = filesIn(installed('dist')).filter((file) => file.endsWith('.js'));
    const sources = scripts.flatMap((script) => {
      const folder = dirname(installed('dist', script));
      const map = JSON.parse(read(folder, /\/\/# sourceMappingURL=(.+)\s*$/.exec(read(installed('dist', script)))![1]));
      return map.sources.map((source: string, i: number) => ({
        path: relative(installed(), join(folder, source)),
        text: map.sourcesContent[i],
      }));
    });
    const wrong = sources.filter(({ path, text }) => !existsSync(join(ROOT, path)) || read(ROOT, path) !== text);
    expect(wrong.map(({ path }) => path)).toEqual([]);
    expect(sources.map(({ path }) => path)).toContain('src/flowable/flowable.ts');
  });

  test.each(['import', 'require'])('after %s, a stack trace points at the line of the source', async (load) => {
    const source = 'operators/transform/take.ts';
    const line =
      read(ROOT, source)
        .split('\n')
        .findIndex((text) => text.includes("checkCount('take'")) + 1;
    const program = `(async () => (await ${load}('rxflume')).take(-1))().catch((error) => console.log(JSON.stringify(error.stack)))`;
    expect(await printedBy('--enable-source-maps', '-e', program)).toContain(`${installed(source)}:${line}:`);
  });

  test.each([
    ['import', 'rxflume', 'dist/cjs/operators.transform.take.js'],
    ['require', 'rxflume', 'dist/cjs/operators.transform.take.js'],
    ['import', './node_modules/rxflume/dist/esm/index.js', 'dist/esm/operators/transform/take.js'],
  ])('after %s of %s, a stack trace names the function and its file with no flag', async (load, entry, file) => {
    const program = `(async () => (await ${load}('${entry}')).take(-1))().catch((error) => console.log(JSON.stringify(error.stack)))`;
    const frames: string[] = (await printedBy('-e', program)).split('\n');
    expect(frames.find((frame) => /\btake \(/.test(frame))).toContain(`${installed(file)}:`);
  });

  test.each(['rxflume', './node_modules/rxflume/dist/esm/index.js'])(
    "a checkpoint of %s names the user's line",
    async (entry) => {
      await project.write({
        'checkpoint.mjs': `import { checkpoint, throwError } from '${entry}';
        throwError(() => new Error('boom')).pipe(checkpoint('here')).subscribe({ error: (error) => console.log(JSON.stringify(error.stack)) });`,
      });
      expect(await printedBy('checkpoint.mjs')).toMatch(/here[^\n<]*checkpoint\.mjs:2:\d+\)?$/);
    },
  );

  describe('the ESM and CommonJS copies in one process', () => {
    const MIXED = {
      distinct: true,
      flowables: {
        recognised: true,
        from: [null, null, 1],
        inputs: [[1, 'x'], [2, 'y'], 3],
        inners: Array(3).fill([0, 0, 1]),
        notifier: [],
        stream: ['a', 'b'],
      },
      operators: {
        alternating: [
          [40, 60],
          [80, 100],
        ],
        groups: [
          [0, 2],
          [1, 3],
        ],
        rails: [30],
        connectable: [1, 2],
        demand: { log: [2, 1, 'cancel'], values: [1, 2, 3] },
      },
      subjects: { replayed: [4, 6], current: 'now', stillSubscribed: false },
      errors: { unrecognised: [], raised: true, identity: true },
      hooks: ['unhandled boom', 'virtual time', 'assembled just', 'replaced', 'subscribed'],
    };

    test('share flowables, operators, subjects, errors and hooks, each way round', async () => {
      expect(await printedBy('two-copies.mjs')).toEqual([MIXED, MIXED]);
    });
  });
});
