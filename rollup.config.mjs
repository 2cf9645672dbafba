import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import typescript from '@rollup/plugin-typescript';
import { ENTRY_POINTS, manifestFields } from './scripts/entry-points.js';
import { unroll } from './scripts/unroll.js';

const publicInput = { ...ENTRY_POINTS, server: 'server.ts' };
// The second finds the first beside itself.
const threadInput = {
  'thread-worker': 'operators/threads/worker.ts',
  'worker-script': 'schedulers/threads/worker-script.ts',
};

const checkManifest = {
  name: 'check-manifest',
  buildStart() {
    const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
    for (const [field, value] of Object.entries(manifestFields())) {
      if (JSON.stringify(manifest[field]) === JSON.stringify(value)) continue;
      this.error(`"${field}" in package.json does not follow scripts/entry-points.js: run \`npm run exports\``);
    }
  },
};

/** The sources are compiled once; the CommonJS folder gets a copy of the declarations and its own module type. */
const dualPackage = {
  name: 'dual-package',
  buildStart: () => rmSync('dist', { recursive: true, force: true }),
  // Rollup's own stand-in reads `document`, so under jsdom or Electron it would not find the worker's script.
  resolveImportMeta: (property, { format }) =>
    property === 'url' && format === 'cjs' ? "require('node:url').pathToFileURL(__filename).href" : null,
  closeBundle(error) {
    if (error) return;
    cpSync('dist/types', 'dist/esm/types', { recursive: true });
    cpSync('dist/types', 'dist/cjs/types', { recursive: true });
    rmSync('dist/types', { recursive: true });
    const manifest = { type: 'commonjs', sideEffects: ['./server.js', './server.mjs', './thread-worker.js'] };
    writeFileSync('dist/cjs/package.json', `${JSON.stringify(manifest)}\n`);
  },
};

/** Gives each CommonJS entry point the ES module through which Node imports it. */
const importWrappers = {
  name: 'import-wrappers',
  generateBundle(_, bundle) {
    for (const name of Object.keys(publicInput).filter((name) => name !== 'index')) {
      const source = `export { ${bundle[`cjs/${name}.js`].exports.join(', ')} } from './${name}.js';\n`;
      this.emitFile({ type: 'asset', fileName: `cjs/${name}.mjs`, source });
    }
  },
};

const fileForEachSource = {
  dir: 'dist',
  preserveModules: true,
  preserveModulesRoot: '.',
  sourcemap: true,
  generatedCode: { preset: 'es2015', symbols: false },
};

export default {
  input: { ...publicInput, ...threadInput },
  external: (id, importer) => importer !== undefined && /^[\w@]/.test(id),
  // As package.json tells every bundler.
  treeshake: { moduleSideEffects: false },
  onwarn(warning, warn) {
    if (warning.code === 'CIRCULAR_DEPENDENCY') throw new Error(warning.message);
    warn(warning);
  },
  output: [
    { ...fileForEachSource, format: 'esm', entryFileNames: 'esm/[name].js' },
    {
      ...fileForEachSource,
      format: 'cjs',
      // All in one folder, as in `operators.transform.map.js`: Node resolves a path once for each folder that asks.
      entryFileNames: ({ name }) => `cjs/${name.replaceAll('/', '.')}.js`,
      plugins: [importWrappers],
    },
  ],
  plugins: [
    checkManifest,
    typescript({
      noEmit: false,
      // Lets the compiler inline const enums.
      isolatedModules: false,
      noEmitOnError: true,
      outDir: 'dist',
      declaration: true,
      declarationDir: 'dist/types',
      sourceMap: true,
      inlineSources: true,
      // Without it the paths are relative to outDir, and Rollup reads them as relative to each source.
      sourceRoot: resolve('.'),
    }),
    unroll,
    dualPackage,
  ],
};
