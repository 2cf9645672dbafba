import { mkdir, mkdtemp, readFile, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import webpack from 'webpack';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Each gives the minified production bundle of a file, for a browser or for Node, with its settings as they come. */
const BUNDLERS = {
  async esbuild(entry, platform) {
    const options = { entryPoints: [entry], platform, bundle: true, minify: true, format: 'esm', write: false };
    return (await esbuild.build(options)).outputFiles[0].text;
  },

  async webpack(entry, platform) {
    const output = { path: join(entry, '..'), filename: 'bundle.js' };
    const target = platform === 'node' ? 'node' : 'web';
    const stats = await promisify(webpack)({ mode: 'production', entry, target, output });
    if (stats.hasErrors() || stats.hasWarnings()) throw new Error(stats.toString('errors-warnings'));
    return readFile(join(output.path, output.filename), 'utf8');
  },

  async vite(entry, platform) {
    const { output } = await vite.build({
      root: join(entry, '..'),
      configFile: false,
      logLevel: 'error',
      ssr: { noExternal: true },
      build: { write: false, minify: true, ssr: platform === 'node', rolldownOptions: { input: entry } },
    });
    return output[0].code;
  },
};

/** Bundles a program that imports the built package, and returns the code by the name of each bundler. */
export async function bundleEveryWay(program, platform = 'browser') {
  const folder = await mkdtemp(join(tmpdir(), 'rxflume-'));
  try {
    await mkdir(join(folder, 'node_modules'));
    await symlink(ROOT, join(folder, 'node_modules/rxflume'), 'junction');
    const entry = join(folder, 'main.mjs');
    await writeFile(entry, program);
    const bundles = {};
    for (const [name, bundle] of Object.entries(BUNDLERS)) bundles[name] = await bundle(entry, platform);
    return bundles;
  } finally {
    await rm(folder, { recursive: true });
  }
}
