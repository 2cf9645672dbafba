// What bundlers take from the built package. `npm run size` holds the budget in bytes.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { buildSync, type BuildOptions } from 'esbuild';

const { exports: entryPoints } = JSON.parse(readFileSync('package.json', 'utf8'));
const ENTRIES = Object.keys(entryPoints)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => `rxflume${path.slice(1)}`);

function build(contents: string, options: BuildOptions) {
  const stdin = { contents, resolveDir: process.cwd() };
  const external = ['node:*', 'rxjs'];
  return buildSync({
    stdin,
    external,
    bundle: true,
    minify: true,
    format: 'esm',
    ...options,
    write: false,
    metafile: true,
  });
}

/** In a process of its own, because Jest cannot load Vite. */
async function bundleEveryWay(program: string, platform: string): Promise<Record<string, string>> {
  const script = `import { bundleEveryWay } from './scripts/bundlers.js';
    console.log(JSON.stringify(await bundleEveryWay(process.argv[1], process.argv[2])));`;
  const args = ['--input-type=module', '-e', script, program, platform];
  return JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);
}

test.each(ENTRIES)('a browser gets nothing of %s when nothing is used', (entry) => {
  expect(build(`import * as unused from '${entry}';`, {}).outputFiles[0].text).toBe('');
});

test.each(['browser', 'node'])(
  'every bundler drops the operators that a program for a %s does not import',
  async (platform) => {
    const bundles = await bundleEveryWay("import { debounce } from 'rxflume'; console.log(debounce);", platform);
    // An operator's name is in its messages, so it survives minification.
    const kept = (code: string) => ['debounce', 'groupJoin', 'windowToggle'].filter((name) => code.includes(name));
    expect(Object.entries(bundles).map(([bundler, code]) => [bundler, kept(code)])).toEqual([
      ['esbuild', ['debounce']],
      ['webpack', ['debounce']],
      ['vite', ['debounce']],
    ]);
  },
  60_000,
);

test.each<[BuildOptions, string]>([
  [{ platform: 'node' }, 'server'],
  [{ platform: 'node', conditions: ['bun'] }, 'server'],
  [{ platform: 'node', conditions: ['deno'] }, 'server'],
  [{ platform: 'browser' }, 'index'],
  [{ platform: 'neutral' }, 'index'],
  [{ platform: 'node', conditions: ['browser'] }, 'index'],
  [{ platform: 'node', conditions: ['worker'] }, 'index'],
  [{ platform: 'node', conditions: ['workerd'] }, 'index'],
  [{ platform: 'node', conditions: ['edge-light'] }, 'index'],
])('under %j the root is %s.js', (options, name) => {
  const { inputs } = build("import 'rxflume'; require('rxflume');", { ...options, logLevel: 'silent' }).metafile;
  expect(inputs['<stdin>'].imports.map(({ path }) => path)).toEqual([`dist/esm/${name}.js`, `dist/cjs/${name}.js`]);
});
