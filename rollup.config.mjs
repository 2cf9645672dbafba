import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import typescript from '@rollup/plugin-typescript';
import { unroll } from './scripts/unroll.js';

const input = {
  index: 'index.ts',
  operators: 'operators/index.ts',
  schedulers: 'schedulers/index.ts',
  testing: 'src/testing/index.ts',
  node: 'operators/node/index.ts',
  threads: 'operators/threads/index.ts',
  'thread-worker': 'operators/threads/worker.ts',
  redis: 'operators/redis/index.ts',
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
    writeFileSync('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": false }\n');
  },
};

const output = (format) => ({
  format,
  dir: 'dist',
  entryFileNames: `${format}/[name].js`,
  chunkFileNames: `${format}/shared-[hash].js`,
  sourcemap: true,
  generatedCode: 'es2015',
  hoistTransitiveImports: false,
});

export default {
  input,
  external: [/^node:/],
  output: [output('esm'), output('cjs')],
  plugins: [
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
